import type { DmaPort } from '@sdk/sim';
import { Dqh, DQH_CAPABILITIES, Dtd, DTD_TOKEN, PAGE, TERMINATE } from '../descriptors.js';

/** A primed endpoint: the controller's place in the list of dTDs that its queue head led to. */
export class PrimedEndpoint {
  /** Undefined once the list has run out. */
  private dtd: number | undefined;
  private moved = 0;

  constructor(
    private readonly dma: DmaPort,
    private readonly head: number,
    /** A dTD that asks for an interrupt, or that ends short, is retired. */
    private readonly onComplete: () => void,
  ) {
    this.follow(dma.read32(head + Dqh.next));
  }

  get isActive(): boolean {
    return this.dtd !== undefined;
  }

  private get maxPacket(): number {
    return DQH_CAPABILITIES.decode(this.dma.read32(this.head)).maxPacket;
  }

  /** As many whole packets as the host has room for, or the rest of the dTD. */
  in(length: number): Uint8Array | 'nak' | 'babble' {
    const { dtd, maxPacket } = this;
    if (dtd === undefined || maxPacket === 0) return 'nak';
    const left = this.tokenOf(dtd).remaining - this.moved;
    const size = left <= length ? left : length - (length % maxPacket);
    if (size === 0 && left > 0) return 'babble';
    const data = new Uint8Array(size);
    this.eachPage(dtd, size, (at, from, to) => data.set(this.dma.read(at, to - from), from));
    if (size === left) this.retire(dtd, false);
    return data;
  }

  /** Returns how many bytes it took. */
  out(data: Uint8Array): number | 'nak' {
    const { dtd, maxPacket } = this;
    if (dtd === undefined || maxPacket === 0) return 'nak';
    const room = this.tokenOf(dtd).remaining - this.moved;
    const size = Math.min(room, data.length);
    this.eachPage(dtd, size, (at, from, to) => this.dma.write(at, data.subarray(from, to)));
    if (size === room || size === 0 || size % maxPacket !== 0) this.retire(dtd, size < room);
    return size;
  }

  private tokenOf(dtd: number) {
    return DTD_TOKEN.decode(this.dma.read32(dtd + Dtd.token));
  }

  private eachPage(dtd: number, length: number, visit: (address: number, from: number, to: number) => void): void {
    const position = (this.dma.read32(dtd + Dtd.pages) % PAGE) + this.moved;
    for (let from = 0; from < length;) {
      const offset = (position + from) % PAGE;
      const pointer = this.dma.read32(dtd + Dtd.pages + 4 * Math.floor((position + from) / PAGE));
      const to = Math.min(length, from + PAGE - offset);
      visit(pointer - (pointer % PAGE) + offset, from, to);
      from = to;
    }
    this.moved += length;
  }

  private retire(dtd: number, isShort: boolean): void {
    const { remaining, interrupt } = this.tokenOf(dtd);
    this.dma.write32(dtd + Dtd.token, DTD_TOKEN.encode({ interrupt, remaining: remaining - this.moved }));
    this.follow(this.dma.read32(dtd + Dtd.next));
    if (interrupt || isShort) this.onComplete();
  }

  private follow(link: number): void {
    const dtd = (link & -Dtd.size) >>> 0;
    this.moved = 0;
    this.dtd = link & TERMINATE || !this.tokenOf(dtd).active ? undefined : dtd;
    if (this.dtd !== undefined) this.dma.write32(this.head + Dqh.current, dtd);
  }
}
