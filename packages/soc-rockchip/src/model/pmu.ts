import { RegisterFile, type Block } from '@sdk/sim';
import type { PowerController } from '../tables/types.js';

/** Every domain is on at power-on, and each status follows its request at once. */
export function buildPmu(pmu: Block, power: Block, { registers: at, memory, domains }: PowerController): void {
  const registers = new RegisterFile({ hasWriteMask: true });
  const half = (offset: number) => registers.get({ offset, bit: 0, width: 16 });
  const requested = (offset: number) => half(offset) | (half(offset + 4) << 16);
  const status = (offset: number, value: () => number) => registers.compute({ offset, bit: 0, width: 32 }, value);
  const isSet = (offset: number, bit: number) => ((requested(offset) >>> bit) & 1) === 1;

  status(at.isDown, () => requested(at.powerDown));
  status(at.idleAck, () => requested(at.idleRequest));
  status(at.isIdle, () => requested(at.idleRequest));
  if (memory) {
    status(memory.isRepaired, () =>
      memory.repairedDomains.reduce((bits, domain, index) => bits | (isSet(at.powerDown, domain) ? 0 : 2 << index), 0),
    );
    // These bits are in the order of the power bits, from bit 8.
    status(memory.isDown, () => requested(at.powerDown) << 8);
    status(memory.isDown + 4, () => requested(at.powerDown) >>> 24);
  }

  const update = () => {
    for (const { id, power: bit, idle } of Object.values(domains)) {
      power.powerOutput(id).set(!isSet(at.powerDown, bit) && (idle === undefined || !isSet(at.idleRequest, idle)));
    }
  };
  registers.onWrite(update);
  update();
  pmu.map(0, registers);
}
