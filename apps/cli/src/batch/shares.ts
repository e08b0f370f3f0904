/** A run of the items, from `start` up to but not including `end`. */
export interface Range {
  start: number;
  end: number;
}

const CHUNK = 16;

/**
 * Deals out the items of a batch. Neighbours share their includes, so each thread works through one stretch,
 * and only when that is done takes over half of the longest that is left.
 */
export class Shares {
  private readonly ranges: Range[];

  constructor(count: number, threads: number) {
    const boundary = (thread: number) => Math.floor((count * thread) / threads);
    this.ranges = Array.from({ length: threads }, (_, thread) => ({
      start: boundary(thread),
      end: boundary(thread + 1),
    }));
  }

  next(thread: number): Range | undefined {
    const own = this.ranges[thread]!;
    if (own.start === own.end) {
      const longest = this.ranges.reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
      if (longest.start === longest.end) return undefined;
      own.end = longest.end;
      own.start = longest.end = Math.floor((longest.start + longest.end) / 2);
    }
    const { start } = own;
    own.start = Math.min(own.end, start + CHUNK);
    return { start, end: own.start };
  }
}
