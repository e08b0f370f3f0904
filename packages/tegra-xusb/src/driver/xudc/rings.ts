import { allocateDma, type Device, type DmaBuffer, type RegisterWindow } from '@sdk/core';
import { halvesOf } from '@sdk/xhci';
import { DEQUEUE_HIGH, DEQUEUE_LOW, ENQUEUE_HIGH, ENQUEUE_LOW, SEGMENT_HIGH } from '../../registers/xudc.js';
import { SEGMENT_LOW, SEGMENT_SIZES, TRB, TrbType, type Trb } from '../../registers/xudc.js';

const EVENTS_PER_SEGMENT = 32;
const RING_SIZE = 16 * TRB.size;
const CONTROL_WORD = 12;
/** The most that one TRB moves here. It is a multiple of every packet size of a bulk or a control endpoint. */
export const BUFFER_SIZE = 16 << 10;

/** The consumer's side of the event ring. Its two segments lie end to end. */
export class EventRing {
  private readonly memory: DmaBuffer;
  private offset = 0;
  private cycle = 1;

  constructor(
    device: Device,
    private readonly regs: RegisterWindow,
  ) {
    this.memory = allocateDma(device, 2 * EVENTS_PER_SEGMENT * TRB.size);
  }

  start(): void {
    const { memory, regs } = this;
    memory.write(0, new Uint8Array(memory.size));
    this.offset = 0;
    this.cycle = 1;
    regs.write(SEGMENT_SIZES, { first: EVENTS_PER_SEGMENT, second: EVENTS_PER_SEGMENT });
    for (const segment of [0, 1]) {
      const { low, high } = halvesOf(memory.address + (segment * memory.size) / 2);
      regs.write(SEGMENT_LOW(segment), { low });
      regs.write(SEGMENT_HIGH(segment), { high });
    }
    const { low, high } = halvesOf(memory.address);
    regs.write(ENQUEUE_HIGH, { high });
    regs.write(ENQUEUE_LOW, { trb: low >>> 4, cycle: 1 });
    this.acknowledge();
  }

  drain(handle: (event: Trb) => void): void {
    const { memory } = this;
    while ((memory.read32(this.offset + CONTROL_WORD) & 1) === this.cycle) {
      const event = TRB.decode(memory.read(this.offset, TRB.size));
      this.offset = (this.offset + TRB.size) % memory.size;
      if (this.offset === 0) this.cycle ^= 1;
      handle(event);
    }
    this.acknowledge();
  }

  private acknowledge(): void {
    const { low, high } = halvesOf(this.memory.address + this.offset);
    this.regs.write(DEQUEUE_HIGH, { high });
    this.regs.write(DEQUEUE_LOW, { trb: low >>> 4, handlerBusy: 1 });
  }
}

/** A transfer ring that has one TRB under way at a time, and the buffer of that TRB. */
export class TransferRing {
  static readonly SIZE = RING_SIZE + BUFFER_SIZE;
  private offset = 0;
  private cycle = 1;
  private pending: { readonly address: number; readonly length: number } | undefined;

  constructor(private readonly memory: DmaBuffer) {}

  get isBusy(): boolean {
    return this.pending !== undefined;
  }

  /** Forgets the TRB that is under way. Returns where the controller must go on, with the cycle state in bit 0. */
  abandon(): number {
    this.pending = undefined;
    return this.memory.address + this.offset + this.cycle;
  }

  /** `data` is what to send, or how many bytes to take. */
  push(trb: Partial<Trb>, data: Uint8Array | number): void {
    const { memory } = this;
    const length = typeof data === 'number' ? data : data.length;
    if (typeof data !== 'number') memory.write(RING_SIZE, data);
    this.pending = { address: memory.address + this.offset, length };
    this.append({ ...trb, ...halvesOf(memory.address + RING_SIZE), length, interruptOnCompletion: 1 });
    if (this.offset < RING_SIZE - TRB.size) return;
    this.append({ type: TrbType.link, ...halvesOf(memory.address), toggleCycle: 1 });
    this.offset = 0;
    this.cycle ^= 1;
  }

  /** How many bytes the TRB of a transfer event moved. Undefined for one that has been abandoned. */
  complete({ low, residue }: Trb): number | undefined {
    const { pending } = this;
    if (!pending || halvesOf(pending.address).low !== low) return undefined;
    this.pending = undefined;
    return pending.length - residue;
  }

  received(length: number): Uint8Array {
    return this.memory.read(RING_SIZE, length);
  }

  private append(trb: Partial<Trb>): void {
    this.memory.write(this.offset, TRB.encode({ ...trb, cycle: this.cycle }));
    this.offset += TRB.size;
  }
}

/** The pieces of one request, as one. */
export function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
