const PANIC = /^(?:\[[\d .]+\] )?(?:---\[ end )?(Kernel panic - .*?)(?: \]---)?$/;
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
    }
  }
}
