import type { DmaBuffer } from '@sdk/core';
import { CAPABILITIES, CHARACTERISTICS, FRAMES, LINK_TO_QH, PAGE, Qh, Qtd } from '../descriptors.js';
import { SPEEDS, TERMINATE, TOKEN } from '../descriptors.js';

/** Room for the longer queue head that controllers with 64-bit addressing read. */
export const QH_SIZE = 128;
/** Periods of 1, 2, 4, 8, 16 and 32 frames. A longer interval is polled every 32. */
const PERIODS = 6;

const linkTo = ({ address }: { readonly address: number }) => (address | LINK_TO_QH) >>> 0;

/** Queue heads behind an anchor, a halted one that never leaves the schedule. */
export class QueueList {
  private readonly heads: DmaBuffer[];

  /** `tailLink` is where the last queue head links to. Without it, the list is the asynchronous ring. */
  constructor(
    private readonly anchor: DmaBuffer,
    tailLink?: number,
  ) {
    const isRing = tailLink === undefined;
    this.heads = [anchor];
    anchor.write32(Qh.link, tailLink ?? linkTo(anchor));
    anchor.write32(CHARACTERISTICS.offset, CHARACTERISTICS.encode({ head: +isRing, speed: SPEEDS.indexOf('high') }));
    anchor.write32(CAPABILITIES.offset, CAPABILITIES.encode({ startMask: +!isRing, multiplier: 1 }));
    anchor.write32(Qh.overlay + Qtd.next, TERMINATE);
    anchor.write32(Qh.overlay + Qtd.alternate, TERMINATE);
    anchor.write32(Qh.overlay + Qtd.token, TOKEN.encode({ halted: 1 }));
  }

  get address(): number {
    return this.anchor.address;
  }

  add(head: DmaBuffer): void {
    head.write32(Qh.link, this.anchor.read32(Qh.link));
    this.anchor.write32(Qh.link, linkTo(head));
    this.heads.splice(1, 0, head);
  }

  /** Its own link is left as it is, for a controller that is looking at it now. */
  remove(head: DmaBuffer): void {
    const index = this.heads.indexOf(head);
    if (index < 0) return;
    this.heads[index - 1]?.write32(Qh.link, head.read32(Qh.link));
    this.heads.splice(index, 1);
  }
}

/** The asynchronous ring, and a frame list whose entries lead through one list for each period that is due. */
export class Schedules {
  readonly async: QueueList;
  readonly frameList: DmaBuffer;
  private readonly byPeriod: QueueList[] = [];

  constructor(allocate: (size: number, align: number) => DmaBuffer) {
    this.frameList = allocate(FRAMES * 4, PAGE);
    this.async = new QueueList(allocate(QH_SIZE, QH_SIZE));
    for (let tailLink = TERMINATE; this.byPeriod.length < PERIODS;) {
      const list = new QueueList(allocate(QH_SIZE, QH_SIZE), tailLink);
      this.byPeriod.push(list);
      tailLink = linkTo(list);
    }

    const entries = new DataView(new ArrayBuffer(FRAMES * 4));
    for (let frame = 0; frame < FRAMES; frame++) {
      // Its lowest set bit is the longest period that divides the frame's number.
      entries.setUint32(frame * 4, linkTo(this.periodic(frame & -frame || FRAMES)), true);
    }
    this.frameList.write(0, new Uint8Array(entries.buffer));
  }

  /** The list that is visited at least every `frames` frames. */
  periodic(frames: number): QueueList {
    return this.byPeriod[Math.min(31 - Math.clz32(Math.max(frames, 1)), PERIODS - 1)] as QueueList;
  }
}
