import { stderr } from '../output.js';

const QUIET_MS = 500;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

export interface ProgressStream {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** A counter on one line of a terminal. It stays away from short runs, files and pipes. */
export class Progress {
  private done = 0;
  private shown = false;
  private nextDraw: number;

  constructor(
    private readonly verb: string,
    private readonly total: number,
    private readonly stream: ProgressStream = stderr,
    private readonly now = Date.now,
  ) {
    this.nextDraw = now() + QUIET_MS;
  }

  advance(): void {
    this.done++;
    if (!this.stream.isTTY || this.now() < this.nextDraw) return;
    this.nextDraw = this.now() + REDRAW_MS;
    this.shown = true;
    const percent = Math.floor((100 * this.done) / this.total);
    this.stream.write(`${ERASE_LINE}${this.verb} ${this.done} of ${this.total} (${percent}%)`);
  }

  /** Takes the counter off the screen, before anything else is printed and at the end. */
  clear(): void {
    if (this.shown) this.stream.write(ERASE_LINE);
    this.shown = false;
  }
}
