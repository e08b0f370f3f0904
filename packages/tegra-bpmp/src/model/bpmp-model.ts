import type { Block, Storage } from '@sdk/sim';
import { CHANNEL, FIRMWARE_ERROR, FLAG, PAGE_SIZE, PAYLOAD_WORDS } from '../abi.js';
import { IvcEnd, type Page } from '../ivc.js';
import { BPMP_FIRMWARE, type BpmpVariant } from './firmware.js';
import type { HspModel } from './hsp-model.js';
import { addStandardServices } from './services.js';

/** A page as it was when the doorbell rang. Each read of RAM that is shared with a guest is a system call. */
class CachedPage implements Page {
  private view = new DataView<ArrayBufferLike>(new ArrayBuffer(0));

  constructor(private readonly ram: Pick<Storage, 'read' | 'write32'>) {}

  refresh(): void {
    const { buffer, byteOffset } = this.ram.read(0, PAGE_SIZE);
    this.view = new DataView(buffer, byteOffset, PAGE_SIZE);
  }

  read32(offset: number): number {
    return this.view.getUint32(offset, true);
  }

  write32(offset: number, value: number): void {
    if (value === this.read32(offset)) return;
    this.view.setUint32(offset, value, true);
    this.ram.write32(offset, value);
  }
}

/**
 * The BPMP at the level of its messages, which it answers at once. The block's two ranges are the pages that the CPU
 * sends and receives in. Without an `hsp` to ring it, it looks at them after every write of the CPU's.
 */
export class BpmpModel {
  private readonly pages: readonly CachedPage[];
  private readonly channels: readonly IvcEnd[];
  private readonly ownChannel: IvcEnd;
  private readonly ringCpu: (() => void) | undefined;

  constructor(
    private readonly block: Block,
    variant: BpmpVariant,
    hsp?: HspModel,
  ) {
    addStandardServices(block, variant);
    const pageAt = (index: number) => new CachedPage(hsp ? block.mapRam(index) : this.mapWatched(index));
    const [requests, replies] = [pageAt(0), pageAt(1)];
    this.pages = [requests, replies];
    this.channels = [...CHANNEL.threaded, CHANNEL.atomic].map((channel) => new IvcEnd(replies, requests, channel));
    this.ownChannel = new IvcEnd(replies, requests, CHANNEL.fromFirmware);
    this.ringCpu = hsp?.connectBpmp(() => this.serve());
  }

  /** Messages are whole words, so narrower accesses are not modelled. */
  private mapWatched(index: number): Pick<Storage, 'read' | 'write32'> {
    const view = new DataView(new ArrayBuffer(PAGE_SIZE));
    const write32 = (offset: number, value: number) => view.setUint32(offset & ~3, value, true);
    this.block.map(index, {
      read: (offset) => view.getUint32(offset & ~3, true),
      write: (offset, _width, value) => {
        write32(offset, value);
        this.serve();
      },
    });
    return { read: (offset, length) => new Uint8Array(view.buffer, offset, length), write32 };
  }

  private serve(): void {
    for (const page of this.pages) page.refresh();
    let mustRing = this.ownChannel.synchronize();
    for (const channel of this.channels) {
      if (channel.synchronize()) mustRing = true;
      if (channel.hasFrame && channel.canSend && this.answer(channel)) mustRing = true;
    }
    if (mustRing) this.ringCpu?.();
  }

  /** Returns whether the CPU asked to be rung. */
  private answer(channel: IvcEnd): boolean {
    const [service = 0, flags = 0, ...payload] = channel.peek(2 + PAYLOAD_WORDS);
    channel.release();
    const result = this.block.sim.service(BPMP_FIRMWARE).handlers.get(service)?.(payload) ?? FIRMWARE_ERROR.noHandler;
    if (!(flags & FLAG.reply)) return false;
    channel.send(typeof result === 'number' ? [-result, 0] : [0, 0, ...result.slice(0, PAYLOAD_WORDS)]);
    return (flags & FLAG.ring) !== 0;
  }
}
