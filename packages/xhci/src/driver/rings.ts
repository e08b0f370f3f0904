import type { DmaBuffer } from '@sdk/core';
import { halvesOf, wordAt, type Halves } from '../registers/structure.js';
import { EVENT_SEGMENT, TRB, TrbType, type Trb } from '../registers/trb.js';
import type { DmaPool } from './dma-pool.js';

const RING_SIZE = 256 * TRB.size;
const CONTROL_WORD = 12;

/** A command or transfer ring: one segment that links back to itself. Its owner keeps from overrunning it. */
export class ProducerRing {
  readonly memory: DmaBuffer;
  private offset = 0;
  private cycle = 1;

  constructor(pool: DmaPool) {
    this.memory = pool.allocate(RING_SIZE);
  }

  /** Where the next TRB goes, with the cycle state in bit 0. */
  get enqueuePointer(): Halves {
    return halvesOf(this.memory.address + this.offset + this.cycle);
  }

  /** Hands TRBs to the controller, all at once, and returns their addresses. */
  push(trbs: readonly Partial<Trb>[]): number[] {
    const { memory } = this;
    const writes: { offset: number; bytes: Uint8Array }[] = [];
    const append = (trb: Partial<Trb>) => {
      writes.push({ offset: this.offset, bytes: TRB.encode({ ...trb, cycle: this.cycle }) });
      this.offset += TRB.size;
    };
    const addresses = trbs.map((trb) => {
      const address = memory.address + this.offset;
      append(trb);
      if (this.offset === RING_SIZE - TRB.size) {
        append({ type: TrbType.link, ...halvesOf(memory.address), toggleCycle: 1, chain: trb.chain });
        this.offset = 0;
        this.cycle ^= 1;
      }
      return address;
    });
    // The controller may be reading already, so the cycle bit of the first TRB is the very last thing written.
    for (const { offset, bytes } of writes.reverse()) {
      memory.write(offset, bytes.subarray(0, CONTROL_WORD));
      memory.write32(offset + CONTROL_WORD, wordAt(bytes, CONTROL_WORD));
    }
    return addresses;
  }
}

/** The consumer's side of an event ring of one segment. */
export class EventRing {
  readonly segmentTable: DmaBuffer;
  private readonly memory: DmaBuffer;
  private offset = 0;
  private cycle = 1;

  constructor(pool: DmaPool) {
    this.memory = pool.allocate(RING_SIZE);
    this.segmentTable = pool.allocate(EVENT_SEGMENT.size);
    this.segmentTable.write(0, EVENT_SEGMENT.encode({ ...halvesOf(this.memory.address), trbs: RING_SIZE / TRB.size }));
  }

  get dequeueAddress(): number {
    return this.memory.address + this.offset;
  }

  /** The cycle bit is read first, since the rest is not valid until it has turned. */
  pop(): Trb | undefined {
    if ((this.memory.read32(this.offset + CONTROL_WORD) & 1) !== this.cycle) return undefined;
    const event = TRB.decode(this.memory.read(this.offset, TRB.size));
    this.offset = (this.offset + TRB.size) % RING_SIZE;
    if (this.offset === 0) this.cycle ^= 1;
    return event;
  }
}
