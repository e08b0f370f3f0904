import { RegisterBank, type Block } from '@sdk/sim';
import { SID_OVERRIDE, SID_SECURITY } from '../registers.js';
import { streamMastersOf, type StreamChip } from '../stream-masters.js';
import { mapChannels } from './channels-model.js';

/** The state in which a `StreamIdModel` starts. */
export interface StreamIdOptions {
  /**
   * How the boot firmware leaves the clients: with their usual stream IDs (`open`, the default),
   * with those and no way to change them (`locked`), or with none (`unprogrammed`).
   */
  readonly firmware?: 'open' | 'locked' | 'unprogrammed';
}

/** What a client's DMA carries while its override is off and it has no stream ID of its own. */
const INVALID_STREAM = 0;

/** One modelled block's DMA, as it leaves the memory controller. */
export interface Route {
  /** The address of the SMMU that it goes to. */
  readonly smmu: number;
  readonly streamIds: Record<'read' | 'write', number>;
}

/** The memory controller from Tegra186 on, as far as it tags DMA with stream IDs. */
export class StreamIdModel {
  /** @internal By block name. */
  readonly routes = new Map<string, Route>();

  constructor(block: Block, chip: StreamChip, { firmware = 'open' }: StreamIdOptions = {}) {
    const bank = new RegisterBank();
    for (const { block: name, clients, streamId, smmu } of streamMastersOf(chip)) {
      const own = firmware === 'unprogrammed' ? INVALID_STREAM : streamId;
      const streamIds = { read: own, write: own };
      this.routes.set(name, { smmu, streamIds });

      for (const [access, client] of [
        ['read', clients[0]],
        ['write', clients[1]],
      ] as const) {
        const [override, security] = [SID_OVERRIDE(client), SID_SECURITY(client)];
        const update = () => void (streamIds[access] = bank.get(security).override ? bank.get(override).streamId : own);
        bank.add(override, { write: update }).add(security, {
          write: (_written, before) => (before.locked ? bank.set(security, before) : update()),
        });
        bank.set(override, { streamId: own });
        bank.set(security, { override: Number(firmware === 'open'), locked: Number(firmware === 'locked') });
      }
    }
    block.map(0, bank);
    mapChannels(block);
  }
}
