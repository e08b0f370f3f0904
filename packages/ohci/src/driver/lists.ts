import type { DmaBuffer } from '@sdk/core';
import { DESCRIPTOR_SIZE, Ed, ED_CONTROL, Hcca } from '../descriptors.js';

/** Periods of 1, 2, 4, 8, 16 and 32 frames. A longer interval is polled every 32. */
const PERIODS = 6;

/** EDs behind an anchor, a skipped one that never leaves the list. */
export class EdList {
  /** Its address, and where its link is written. */
  private readonly entries: { readonly memory: DmaBuffer; readonly offset: number }[];
  readonly address: number;

  constructor(
    readonly kind: 'control' | 'bulk' | 'interrupt',
    memory: DmaBuffer,
    offset: number,
    tailLink = 0,
  ) {
    this.address = memory.address + offset;
    this.entries = [{ memory, offset }];
    memory.write32(offset, ED_CONTROL.encode({ skip: 1 }));
    memory.write32(offset + Ed.next, tailLink);
  }

  add(ed: DmaBuffer): void {
    const last = this.entries.at(-1) as (typeof this.entries)[number];
    ed.write32(Ed.next, last.memory.read32(last.offset + Ed.next));
    last.memory.write32(last.offset + Ed.next, ed.address);
    this.entries.push({ memory: ed, offset: 0 });
  }

  /** Its own link is left as it is, for a controller that is looking at it now. */
  remove(ed: DmaBuffer): void {
    const index = this.entries.findIndex(({ memory }) => memory === ed);
    const previous = this.entries[index - 1];
    if (!previous) return;
    previous.memory.write32(previous.offset + Ed.next, ed.read32(Ed.next));
    this.entries.splice(index, 1);
  }
}

/** The control and bulk lists, and an interrupt table whose entries lead through one list for each period that is due. */
export class Lists {
  /** The communication area, with the anchors after it. */
  readonly hcca: DmaBuffer;
  readonly control: EdList;
  readonly bulk: EdList;
  private readonly byPeriod: EdList[] = [];

  constructor(allocate: (size: number, align: number) => DmaBuffer) {
    const hcca = (this.hcca = allocate(Hcca.size + (PERIODS + 2) * DESCRIPTOR_SIZE, Hcca.size));
    const anchor = (index: number) => Hcca.size + index * DESCRIPTOR_SIZE;
    this.control = new EdList('control', hcca, anchor(PERIODS));
    this.bulk = new EdList('bulk', hcca, anchor(PERIODS + 1));
    for (let index = 0; index < PERIODS; index++) {
      this.byPeriod.push(new EdList('interrupt', hcca, anchor(index), this.byPeriod.at(-1)?.address));
    }
    for (let frame = 0; frame < Hcca.lists; frame++) {
      // Its lowest set bit is the longest period that divides the frame's number.
      hcca.write32(frame * 4, this.periodic(frame & -frame || Hcca.lists).address);
    }
  }

  /** The list that is visited at least every `frames` frames. */
  periodic(frames: number): EdList {
    return this.byPeriod[Math.min(31 - Math.clz32(Math.max(frames, 1)), PERIODS - 1)] as EdList;
  }
}
