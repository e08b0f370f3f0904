const PANIC = /^(?:\[[\d .]+\] )?(?:---\[ end )?(Kernel panic - .*?)(?: \]---)?$/;
/** With `initcall_debug`, at every log level. */
const DEFERRAL = /\] probe of (.+) returned -?517 after (\d+) usecs$/;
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
  /** The device whose probe binds a child and then defers, so that the kernel retries it for ever. */
  endlessDeferral: string | undefined;
  private readonly deferrals = new Map<string, { count: number; usecs: number }>();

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
      const [, device, usecs] = DEFERRAL.exec(line) ?? [];
      if (device !== undefined) this.countDeferral(device, Number(usecs));
    }
  }

  private countDeferral(device: string, usecs: number): void {
    const before = this.deferrals.get(device) ?? { count: 0, usecs: 0 };
    this.deferrals.set(device, { count: before.count + 1, usecs: before.usecs + usecs });
    if (before.count < MOST_DEFERRALS) return;
    // Every device that waits is retried with it, and gives up sooner.
    this.endlessDeferral ??= [...this.deferrals].sort(([, one], [, other]) => other.usecs - one.usecs)[0]?.[0];
  }
}
