import picocolors from 'picocolors';

/** Where the runner's results go. */
export class Output {
  readonly style: ReturnType<typeof picocolors.createColors>;

  constructor(
    private readonly write: (text: string) => void,
    readonly color = false,
  ) {
    this.style = picocolors.createColors(color);
  }

  /** Names come from a tree, which must not be able to act on the terminal. */
  line(text = '', tint: (text: string) => string = String): void {
    this.write(`${tint(printable(text))}\n`);
  }

  /** What `@sdk/report` has formatted, and so made safe. */
  formatted(text: string, indent = ''): void {
    for (const line of text.trimEnd().split('\n')) this.write(line ? `${indent}${line}\n` : '\n');
  }

  table(rows: readonly (readonly string[])[], indent = ''): void {
    const widths: number[] = [];
    for (const row of rows) row.forEach(({ length }, at) => (widths[at] = Math.max(widths[at] ?? 0, length)));
    for (const row of rows)
      this.line(`${indent}${row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join('  ')}`.trimEnd());
  }
}

export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\ufffd');
