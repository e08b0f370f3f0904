import type { VirtualTime } from './time.js';

/** An action that is due at most once, at the earliest time asked for. */
export class Alarm {
  private at = Infinity;
  private cancel: (() => void) | undefined;

  constructor(
    private readonly time: VirtualTime,
    private readonly action: () => void,
  ) {}

  ringBy(at: number): void {
    if (at >= this.at) return;
    this.clear();
    this.at = at;
    this.cancel = this.time.after(at - this.time.now, () => {
      this.clear();
      this.action();
    });
  }

  clear(): void {
    this.cancel?.();
    this.cancel = undefined;
    this.at = Infinity;
  }
}
