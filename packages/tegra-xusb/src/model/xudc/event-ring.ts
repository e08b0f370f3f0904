import type { DmaPort, RegisterBank } from '@sdk/sim';
import { addressOf, halvesOf } from '@sdk/xhci';
import { DEQUEUE_HIGH, DEQUEUE_LOW, ENQUEUE_HIGH, ENQUEUE_LOW, SEGMENT_HIGH } from '../../registers/xudc.js';
import { SEGMENT_LOW, SEGMENT_SIZES, TRB, XUDC_STATUS, type Trb } from '../../registers/xudc.js';

/** The producer's side of the event ring. Its whole state is in the registers, apart from what waits for room. */
export class EventRing {
  private readonly backlog: Partial<Trb>[] = [];

  /** `update` must call `flush`, where it can take a DMA fault. */
  constructor(
    private readonly bank: RegisterBank,
    private readonly dma: DmaPort,
    update: () => void,
  ) {
    for (const segment of [0, 1]) bank.add(SEGMENT_LOW(segment)).add(SEGMENT_HIGH(segment));
    bank.add(SEGMENT_SIZES).add(DEQUEUE_HIGH).add(ENQUEUE_HIGH);
    bank.add(ENQUEUE_LOW, { write: () => this.reset() });
    bank.add(DEQUEUE_LOW, { write: ({ handlerBusy }) => handlerBusy && update() });
  }

  get isFull(): boolean {
    return this.backlog.length > 0;
  }

  reset(): void {
    this.backlog.length = 0;
    this.bank.set(DEQUEUE_LOW, { handlerBusy: 0 });
  }

  post(event: Partial<Trb>): void {
    this.backlog.push(event);
    this.flush();
  }

  /** Writes what there is room for, and interrupts unless the driver is at work on the ring already. */
  flush(): void {
    const { bank, backlog } = this;
    while (backlog[0] && this.write(backlog[0])) backlog.shift();
    if (this.enqueue === this.dequeue || bank.get(DEQUEUE_LOW).handlerBusy) return;
    bank.set(DEQUEUE_LOW, { handlerBusy: 1 });
    bank.set(XUDC_STATUS, { pending: 1 });
  }

  private get enqueue(): number {
    return addressOf({ low: this.bank.get(ENQUEUE_LOW).trb * TRB.size, ...this.bank.get(ENQUEUE_HIGH) });
  }

  private get dequeue(): number {
    return addressOf({ low: this.bank.get(DEQUEUE_LOW).trb * TRB.size, ...this.bank.get(DEQUEUE_HIGH) });
  }

  private baseOf(segment: number): number {
    return addressOf({ ...this.bank.get(SEGMENT_LOW(segment)), ...this.bank.get(SEGMENT_HIGH(segment)) }, TRB.size);
  }

  private write(event: Partial<Trb>): boolean {
    const { bank, enqueue } = this;
    const { cycle, segment } = bank.get(ENQUEUE_LOW);
    const size = bank.get(SEGMENT_SIZES)[segment ? 'second' : 'first'] * TRB.size;
    const wraps = enqueue + TRB.size >= this.baseOf(segment) + size;
    const next = wraps ? this.baseOf(segment ^ 1) : enqueue + TRB.size;
    if (next === this.dequeue) return false;

    this.dma.write(enqueue, TRB.encode({ ...event, cycle }));
    const { low, high } = halvesOf(next);
    bank.set(ENQUEUE_HIGH, { high });
    bank.set(ENQUEUE_LOW, { trb: low >>> 4, ...(wraps && { segment: segment ^ 1, cycle: cycle ^ segment }) });
    return true;
  }
}
