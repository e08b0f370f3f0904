import { printable, tableLines } from '@sdk/report';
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
    for (const line of tableLines(rows)) this.line(`${indent}${line}`.trimEnd());
  }
}
