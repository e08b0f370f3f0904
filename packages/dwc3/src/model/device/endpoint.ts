import { DmaFault, type DmaPort } from '@sdk/sim';
import { addressOf } from '@sdk/xhci';
import { EndpointEvent, Outcome, TRB, TrbType, type Trb } from '../../registers.js';
import type { CoreEvent } from './event-buffer.js';

const MOST_TRBS_IN_A_ROW = 1024;
const [LENGTH_AT, CONTROL_AT] = [8, 12];

/** A TRB that the driver has handed over, and where it is. */
type Fetched = Trb & { readonly address: number };

/** One physical endpoint, and the list of TRBs that it works through. */
export class Endpoint {
  maxPacket = 0;
  /** One bit for each `EndpointEvent` that is wanted. */
  events = 0;
  hasResource = false;
  isStalled = false;
  /** The next TRB, while a transfer is started. */
  private address: number | undefined;
  /** How much of that TRB has moved. */
  private offset = 0;
  /** False once it has met a TRB that is not its own, until the driver updates the transfer. */
  private isArmed = false;
  /** The status of the last `notReady`, which is not repeated. */
  private toldNotReady: number | undefined;

  constructor(
    private readonly index: number,
    private readonly dma: DmaPort,
    private readonly post: (event: CoreEvent) => void,
  ) {}

  /** False if it has no resource that is free. */
  start(address: number): boolean {
    if (!this.hasResource || this.address !== undefined) return false;
    this.address = address;
    this.update();
    return true;
  }

  update(): void {
    this.isArmed = true;
  }

  end(): void {
    this.address = this.toldNotReady = undefined;
    this.offset = 0;
  }

  /** The chain of TRBs that the next packet belongs to. Empty if there is none. */
  descriptor(): Fetched[] {
    const trbs: Fetched[] = [];
    let address = this.isArmed ? this.address : undefined;
    for (let count = 0; address !== undefined; count++) {
      if (count === MOST_TRBS_IN_A_ROW) throw new DmaFault('a chain of TRBs has no end');
      const trb = TRB.decode(this.dma.read(address, TRB.size));
      if (!trb.owned) break;
      if (trb.type !== TrbType.link) trbs.push({ ...trb, address });
      address = trb.type === TrbType.link ? addressOf(trb) : trb.chain ? address + TRB.size : undefined;
    }
    this.isArmed = trbs.length > 0;
    return trbs;
  }

  /** Tells the driver that the host has asked for a packet, and returns the host's answer. */
  notReady(status = 0): 'nak' {
    if (this.toldNotReady !== status) this.raise(EndpointEvent.notReady, status);
    this.toldNotReady = status;
    return 'nak';
  }

  /** The next `notReady` is raised, even if it repeats the last. */
  forgetNotReady(): void {
    this.toldNotReady = undefined;
  }

  /** The next packet for the host. */
  send(trbs: readonly Fetched[]): Uint8Array {
    const packet = new Uint8Array(this.maxPacket);
    let size = 0;
    for (const trb of trbs) {
      const count = Math.min(trb.length - this.offset, packet.length - size);
      if (count > 0) packet.set(this.dma.read(addressOf(trb) + this.offset, count), size);
      size += count;
      this.offset += count;
      if (this.offset === trb.length) this.finish([trb]);
      if (size === packet.length) break;
    }
    return packet.subarray(0, size);
  }

  /** What the chain has no room for is lost. A short packet closes the chain. */
  receive(trbs: readonly Fetched[], packet: Uint8Array): void {
    const isShort = packet.length < this.maxPacket;
    let size = 0;
    for (const [at, trb] of trbs.entries()) {
      const count = Math.min(trb.length - this.offset, packet.length - size);
      // Linux has a SETUP written over the pointer of its own TRB, which was read before.
      if (count > 0) this.dma.write(addressOf(trb) + this.offset, packet.subarray(size, size + count));
      size += count;
      this.offset += count;
      const isFilled = this.offset === trb.length;
      if (size === packet.length && isShort) return this.finish(trbs.slice(at), { isShort: !isFilled || !!trb.chain });
      if (isFilled) this.finish([trb]);
      if (size === packet.length) return;
    }
  }

  /** Hands TRBs back, each with the count of what it did not move, and raises the event that they ask for. */
  finish(trbs: readonly Fetched[], { isShort = false, status = 0 } = {}): void {
    const { dma } = this;
    for (const { address, length } of trbs) {
      dma.write32(address + LENGTH_AT, ((status << 28) | (length - this.offset)) >>> 0);
      dma.write32(address + CONTROL_AT, (dma.read32(address + CONTROL_AT) & ~1) >>> 0);
      this.offset = 0;
      this.address = address + TRB.size;
    }
    const any = (flag: keyof Trb) => trbs.some((trb) => trb[flag] === 1);
    const outcome = (isShort ? Outcome.short : 0) | (any('interrupt') ? Outcome.interrupt : 0);
    this.toldNotReady = undefined;
    if (any('last') || (isShort && !any('continueOnShort'))) {
      this.end();
      this.raise(EndpointEvent.complete, outcome | (any('last') ? Outcome.last : 0));
    } else if (any('interrupt') || (isShort && any('interruptOnShort'))) this.raise(EndpointEvent.inProgress, outcome);
  }

  private raise(endpointEvent: number, status: number): void {
    if (this.events & (1 << (endpointEvent - 1))) this.post({ endpoint: this.index, endpointEvent, status });
  }
}
