import { RegisterBank, type DmaPort, type VirtualTime } from '@sdk/sim';
import { ERDP, ERDP_HIGH, ERSTBA, ERSTBA_HIGH, ERSTSZ, IMAN, IMOD, MFINDEX } from '../registers/operational.js';
import { addressOf } from '../registers/structure.js';
import { EVENT_SEGMENT, TRB, type Trb } from '../registers/trb.js';
import { ControllerFault } from './ring-reader.js';

export const MICROFRAME_NS = 125_000;
export const SEGMENT_TABLE_MAX = 4;
const SEGMENT_TRBS = { least: 16, most: 4096 };

interface Position {
  readonly segment: number;
  readonly address: number;
  readonly end: number;
  readonly cycle: number;
}

/** What the interrupter needs from its controller. */
export interface InterrupterOwner {
  /** Interrupt Pending has just been set. */
  onInterrupt(): void;
  onRegisterChange(): void;
  /** Runs work that may fault. */
  guard(work: () => void): void;
}

/** The runtime registers, and the producer's side of the event ring. */
export class Interrupter {
  readonly bank = new RegisterBank();
  /** Undefined until the first event after the segment table is given. */
  private enqueue: Position | undefined;
  /** Events for which the ring has no room yet. */
  private backlog: Partial<Trb>[] = [];

  constructor(
    time: VirtualTime,
    private readonly dma: DmaPort,
    private readonly owner: InterrupterOwner,
  ) {
    const restart = { write: () => (this.enqueue = undefined) };
    this.bank
      .add(MFINDEX, { read: () => ({ microframe: Math.floor(time.now / MICROFRAME_NS) & 0x3fff }) })
      .add(IMAN, { write: () => owner.onRegisterChange() })
      .add(IMOD)
      .add(ERSTSZ)
      .add(ERSTBA, restart)
      .add(ERSTBA_HIGH, restart)
      .add(ERDP, { write: () => owner.guard(() => this.flush()) })
      .add(ERDP_HIGH);
  }

  get isRequesting(): boolean {
    const { pending, enable } = this.bank.get(IMAN);
    return pending === 1 && enable === 1;
  }

  /** A message has been sent, which needs no acknowledgement from the driver. */
  acknowledge(): void {
    this.bank.set(IMAN, { pending: 0 });
  }

  reset(): void {
    this.bank.reset();
    this.enqueue = undefined;
    this.backlog = [];
  }

  /** Returns what brings the ring's place back, once the driver has restored the registers. */
  save(): () => void {
    const { enqueue, backlog } = this;
    return () => {
      this.enqueue = enqueue;
      this.backlog = backlog;
    };
  }

  post(event: Partial<Trb>): void {
    this.enqueue ??= this.enter(0, 1);
    this.backlog.push(event);
    this.flush();
  }

  private flush(): void {
    if (!this.enqueue) return;
    const { units16, busy } = this.bank.get(ERDP);
    const dequeue = addressOf({ low: units16 * 16, high: this.bank.get(ERDP_HIGH).high });
    for (let event = this.backlog[0]; event; event = this.backlog[0]) {
      const next = this.after(this.enqueue);
      if (next.address === dequeue) break;
      this.dma.write(this.enqueue.address, TRB.encode({ ...event, cycle: this.enqueue.cycle }));
      this.backlog.shift();
      this.enqueue = next;
    }
    if (busy || this.enqueue.address === dequeue) return;
    this.bank.set(ERDP, { busy: 1 });
    this.bank.set(IMAN, { pending: 1 });
    this.owner.onInterrupt();
  }

  private after(position: Position): Position {
    const { segment, address, end, cycle } = position;
    if (address + TRB.size < end) return { segment, address: address + TRB.size, end, cycle };
    return segment + 1 < this.bank.get(ERSTSZ).segments ? this.enter(segment + 1, cycle) : this.enter(0, cycle ^ 1);
  }

  private enter(segment: number, cycle: number): Position {
    const { segments } = this.bank.get(ERSTSZ);
    if (segments === 0 || segments > 2 ** SEGMENT_TABLE_MAX) throw new ControllerFault('there is no event ring');
    const table = addressOf({ low: this.bank.get(ERSTBA).units64 * 64, high: this.bank.get(ERSTBA_HIGH).high });
    const entry = EVENT_SEGMENT.decode(this.dma.read(table + segment * EVENT_SEGMENT.size, EVENT_SEGMENT.size));
    if (entry.trbs < SEGMENT_TRBS.least || entry.trbs > SEGMENT_TRBS.most) {
      throw new ControllerFault(`an event ring segment cannot have ${entry.trbs} TRBs`);
    }
    const address = addressOf(entry, 64);
    return { segment, address, end: address + entry.trbs * TRB.size, cycle };
  }
}
