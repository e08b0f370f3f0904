const PANIC = /^(?:\[[\d .]+\] )?(?:---\[ end )?(Kernel panic - .*?)(?: \]---)?$/;
const DEFERRAL = /^\[[\d .]+\] (.* -517)$/;
/** No device of a board that comes to rest is retried this often. */
const MOST_DEFERRALS = 50;
/** A guest that floods its console must not fill our memory. */
const MOST_LINES = 200_000;
const LONGEST_LINE = 1 << 16;

/** What the guest has printed, by line. */
export class Console {
  private readonly complete: string[] = [];
  private readonly decoder = new TextDecoder();
  private partial = '';
  /** The reason, from its first line on. */
  panic: string | undefined;
  /** Set once the kernel has printed all that it will of a panic. */
  hasPanicked = false;
  /** The message of a probe that the kernel retries for ever. */
  endlessDeferral: string | undefined;
  private readonly deferrals = new Map<string, number>();

  get lines(): string[] {
    return this.partial ? [...this.complete, this.partial] : this.complete;
  }

  add(bytes: Uint8Array): void {
    const lines = (this.partial + this.decoder.decode(bytes, { stream: true }).replaceAll('\r', '')).split('\n');
    this.partial = lines.pop()?.slice(0, LONGEST_LINE) ?? '';
    for (const line of lines) {
      if (this.complete.length < MOST_LINES) this.complete.push(line);
      const reason = PANIC.exec(line)?.[1];
      this.panic ??= reason;
      this.hasPanicked ||= reason !== undefined && line.includes('---[ end ');
      this.countDeferral(DEFERRAL.exec(line)?.[1]);
    }
  }

  private countDeferral(message: string | undefined): void {
    if (message === undefined) return;
    const count = (this.deferrals.get(message) ?? 0) + 1;
    this.deferrals.set(message, count);
    if (count > MOST_DEFERRALS) this.endlessDeferral ??= message;
  }
}
