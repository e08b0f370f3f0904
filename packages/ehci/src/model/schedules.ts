import { Alarm, DmaFault, type VirtualTime } from '@sdk/sim';
import { FRAMES, isEnd, LINK_TO_QH, targetOf } from '../descriptors.js';
import { QueueHead, type Engine } from './queue-head.js';

export const MICROFRAME_NS = 125_000;
const FRAME_NS = 8 * MICROFRAME_NS;
const FETCH_NS = 1000;
const FIRST_NAP_NS = 16 * FRAME_NS;
const LONGEST_NAP_NS = 512 * FRAME_NS;
/** More than 127 devices can have, so a list this long has a loop in it. */
const MOST_QUEUE_HEADS = 4096;
const LINK_TYPE = 6;

/** What the schedules need from their controller. */
export interface ScheduleOwner extends Engine {
  readonly time: VirtualTime;
  /** Where each schedule starts; undefined while it is off. */
  asyncList(): number | undefined;
  frameList(): number | undefined;
  /** A whole pass of the asynchronous ring is over. */
  onAsyncPass(): void;
  onSystemError(): void;
}

/**
 * Walks both schedules. Silicon polls them without end; this looks when it is notified, goes on while there is
 * progress, and then looks again after ever longer intervals, for a driver that only writes memory.
 */
export class ScheduleWalker {
  private readonly asyncAlarm: Alarm;
  private readonly periodicAlarm: Alarm;
  private readonly napAlarm: Alarm;
  private napNs = FIRST_NAP_NS;
  private busyUntil = 0;
  /** The periodic queue heads that have had a NAK since the last look. */
  private readonly refused = new Set<number>();

  constructor(private readonly owner: ScheduleOwner) {
    this.asyncAlarm = new Alarm(owner.time, () => this.guarded(() => this.walkRing()));
    this.periodicAlarm = new Alarm(owner.time, () => this.guarded(() => this.walkFrames()));
    this.napAlarm = new Alarm(owner.time, () => this.look(Math.min(4 * this.napNs, LONGEST_NAP_NS)));
  }

  poke(): void {
    this.look(FIRST_NAP_NS);
  }

  stop(): void {
    for (const alarm of [this.asyncAlarm, this.periodicAlarm, this.napAlarm]) alarm.clear();
  }

  private look(napNs: number): void {
    const { owner } = this;
    const { now } = owner.time;
    if (owner.asyncList() === undefined && owner.frameList() === undefined) return;
    this.refused.clear();
    this.napNs = napNs;
    this.asyncAlarm.ringBy(Math.max(now, this.busyUntil) + FETCH_NS);
    this.periodicAlarm.ringBy(now - (now % FRAME_NS) + FRAME_NS);
    this.napAlarm.ringBy(now + napNs);
  }

  private walkRing(): void {
    const { owner } = this;
    const start = owner.asyncList();
    if (start === undefined) return;
    let took = 0;
    for (const head of this.listFrom(start | LINK_TO_QH)) if (head.advance()) took += head.transact(Infinity) ?? 0;
    this.busyUntil = owner.time.now + took;
    if (took > 0) this.asyncAlarm.ringBy(this.busyUntil);
    owner.onAsyncPass();
  }

  /** Serves this frame, and sleeps until the next that has anything to do. */
  private walkFrames(): void {
    const { owner } = this;
    const base = owner.frameList();
    if (base === undefined) return;
    const list = owner.dma.read(base, FRAMES * 4);
    const entries = new DataView(list.buffer, list.byteOffset);
    const entryOf = (frame: number) => entries.getUint32((frame % FRAMES) * 4, true);
    const isDue = (head: QueueHead) => !this.refused.has(head.address) && head.advance();

    const frame = Math.floor(owner.time.now / FRAME_NS);
    for (const head of this.listFrom(entryOf(frame))) {
      const { startMask, multiplier } = head.capabilities;
      if (startMask === 0) this.refused.add(head.address);
      for (let polls = startMask; polls !== 0 && isDue(head); polls &= polls - 1) {
        if (head.transact(Math.max(multiplier, 1)) === undefined) this.refused.add(head.address);
      }
    }

    const seen = new Set<number>();
    for (let later = frame + 1; later <= frame + FRAMES; later++) {
      const entry = entryOf(later);
      if (seen.has(entry)) continue;
      if (this.listFrom(entry).some(isDue)) return this.periodicAlarm.ringBy(later * FRAME_NS);
      seen.add(entry);
    }
  }

  /** Up to the end of the list, or once round the ring. Isochronous descriptors are skipped. */
  private listFrom(first: number): QueueHead[] {
    const heads: QueueHead[] = [];
    for (let link = first, count = 0; !isEnd(link); count++) {
      if (count > 0 && targetOf(link) === targetOf(first)) break;
      if (count === MOST_QUEUE_HEADS) throw new DmaFault('the schedule has no end');
      const head = new QueueHead(this.owner, targetOf(link));
      if ((link & LINK_TYPE) === LINK_TO_QH) heads.push(head);
      link = head.link;
    }
    return heads;
  }

  private guarded(walk: () => void): void {
    try {
      walk();
    } catch (error) {
      if (!(error instanceof DmaFault)) throw error;
      this.owner.onSystemError();
    }
  }
}
