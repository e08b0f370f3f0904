import { DmaFault, type DmaPort } from '@sdk/sim';
import { addressOf, halvesOf } from '@sdk/xhci';
import { Completion, CONTEXT, ENDPOINT_TYPE_IN, EndpointType, TRB, TrbType, type Trb } from '../../registers/xudc.js';

const MOST_LINKS_IN_A_ROW = 32;
const MOST_TRBS_IN_A_ROW = 4096;
/** Where a context has its dequeue pointer and its two counts of bytes. */
const [DEQUEUE_AT, MOVED_AT, OFFSET_AT] = [8, 20, 28];

/** A TRB that the driver has handed over, and where it is. */
interface Fetched extends Trb {
  readonly address: number;
}

/** One endpoint as the controller last loaded it from its context, which it keeps up to date as packets move. */
export class Endpoint {
  readonly state: number;
  readonly maxPacket: number;
  readonly isIsochronous: boolean;
  /** Its doorbell has rung since it last found its ring empty. */
  isArmed = false;
  private address: number;
  private cycle: number;
  private moved: number;
  private offset: number;

  constructor(
    private readonly dma: DmaPort,
    private readonly contextAddress: number,
    private readonly post: (event: Partial<Trb>) => void,
  ) {
    const context = CONTEXT.decode(dma.read(contextAddress, CONTEXT.size));
    ({ state: this.state, maxPacket: this.maxPacket, moved: this.moved, offset: this.offset } = context);
    this.isIsochronous = context.type % ENDPOINT_TYPE_IN === EndpointType.isochronous;
    this.address = addressOf(context, TRB.size);
    this.cycle = context.low & 1;
  }

  /** The TRB that the next packet belongs to. Without one, it waits for its doorbell again. */
  head(): Trb | undefined {
    const trb = this.isArmed ? this.fetch() : undefined;
    this.isArmed = trb !== undefined;
    return trb;
  }

  /** The next packet for the host, which may be gathered from several chained TRBs. */
  send(): Uint8Array {
    const packet = new Uint8Array(this.maxPacket);
    const { size } = this.move(packet.length, (address, at, count) => packet.set(this.dma.read(address, count), at));
    this.save();
    return packet.subarray(0, size);
  }

  /** False if the packet is more than its descriptor has room for. */
  receive(packet: Uint8Array): boolean {
    const rest = this.descriptor();
    const room = rest.reduce((sum, { length }) => sum + length, -this.offset);
    if (packet.length > room) {
      if (rest[0]) this.complete(rest[0], Completion.babble, room);
      return false;
    }
    const write = (address: number, at: number, count: number) =>
      this.dma.write(address, packet.subarray(at, at + count));
    const { unfinished } = this.move(packet.length, write);
    if (unfinished && (packet.length < this.maxPacket || this.isIsochronous)) {
      const { interruptOnShort, interruptOnCompletion } = unfinished;
      this.skipDescriptor();
      if (interruptOnShort || interruptOnCompletion)
        this.complete(unfinished, Completion.shortPacket, room - packet.length);
    }
    this.save();
    return true;
  }

  /** Gives up the descriptor at the head of the ring, with an event that says why. */
  refuse(code: number): void {
    const last = this.skipDescriptor();
    this.save();
    if (last) this.complete(last, code, last.length);
  }

  /** Moves up to `limit` bytes, and retires each TRB that it uses up. It stops at the end of a descriptor. */
  private move(limit: number, copy: (address: number, at: number, count: number) => void) {
    let size = 0;
    for (const trb of this.descriptor()) {
      const count = Math.max(0, Math.min(trb.length - this.offset, limit - size));
      if (count > 0) copy(addressOf(trb) + this.offset, size, count);
      size += count;
      this.offset += count;
      this.moved += count;
      if (this.offset < trb.length) return { size, unfinished: trb };
      this.retire(trb);
      if (trb.interruptOnCompletion) this.complete(trb, Completion.success, 0);
    }
    return { size, unfinished: undefined };
  }

  /** The TRBs from the head of the ring to the end of its descriptor, as far as they have been handed over. */
  private descriptor(): Fetched[] {
    const trbs: Fetched[] = [];
    const { address, cycle } = this;
    for (let trb = this.fetch(); trb; trb = trb.chain ? this.fetch() : undefined) {
      if (trbs.push(trb) > MOST_TRBS_IN_A_ROW) throw new DmaFault('a chain of TRBs has no end');
      this.address += TRB.size;
    }
    Object.assign(this, { address, cycle });
    return trbs;
  }

  private skipDescriptor(): Fetched | undefined {
    const trbs = this.descriptor();
    for (const trb of trbs) this.retire(trb);
    this.moved = 0;
    return trbs.at(-1);
  }

  private retire({ address, cycle, chain }: Fetched): void {
    this.address = address + TRB.size;
    this.cycle = cycle;
    this.offset = 0;
    if (!chain) this.moved = 0;
    // Linux takes the dequeue pointer for that of a request, so it must not rest on a link.
    this.fetch();
  }

  /** Follows links to the next TRB. Undefined if the driver has not handed that over yet. */
  private fetch(): Fetched | undefined {
    for (let links = 0; links < MOST_LINKS_IN_A_ROW; links++) {
      const trb = TRB.decode(this.dma.read(this.address, TRB.size));
      if (trb.cycle !== this.cycle) return undefined;
      if (trb.type !== TrbType.link) return Object.assign(trb, { address: this.address });
      this.address = addressOf(trb, TRB.size);
      this.cycle ^= trb.toggleCycle;
    }
    throw new DmaFault('a ring has nothing but link TRBs');
  }

  private complete({ address }: Fetched, code: number, residue: number): void {
    this.post({ type: TrbType.transferEvent, ...halvesOf(address), code, residue: residue % 2 ** 24 });
  }

  private save(): void {
    const { dma, contextAddress } = this;
    const { low, high } = halvesOf(this.address + this.cycle);
    dma.write32(contextAddress + DEQUEUE_AT, low);
    dma.write32(contextAddress + DEQUEUE_AT + 4, high);
    dma.write32(contextAddress + MOVED_AT, this.moved % 2 ** 24);
    dma.write32(contextAddress + OFFSET_AT, this.offset);
  }
}
