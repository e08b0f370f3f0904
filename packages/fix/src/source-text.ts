import type { SourceLocation } from '@sdk/dt';

/** Replaces the characters from `start` up to `end`. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export type Span = Omit<Splice, 'text'>;

const OPAQUE =
  /\/\*[^]*?\*\/|\/\/.*|^[ \t]*#[ \t]*(?:include|define|undef|if|ifn?def|elif|else|endif)\b(?!-)(?:\\\r?\n|.)*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\\n])+'|&\{[^}]*\}/gm;

/** The same text with comments and directives blanked, and strings and paths filled in, so that only syntax is left. */
export const syntaxOf = (text: string): string =>
  text.replace(OPAQUE, (found) => {
    if (found[0] === '"') return `"${'_'.repeat(found.length - 2)}"`;
    return /^['&]/.test(found) ? found[0] + '_'.repeat(found.length - 1) : found.replace(/[^\r\n]/g, ' ');
  });

export const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];

export const spliced = (text: string, splices: readonly Splice[]): string =>
  splices
    .toSorted((one, other) => one.start - other.start || one.end - other.end)
    .reduceRight((result, splice) => result.slice(0, splice.start) + splice.text + result.slice(splice.end), text);

/** One source file as it was typed: finds its statements and blocks, and adds to them in its own style. */
export class SourceText {
  readonly newline: string;
  private readonly syntax: string;
  private readonly lineStarts: number[];

  constructor(
    readonly file: string,
    readonly text: string,
  ) {
    this.syntax = syntaxOf(text);
    this.newline = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
    const rest = [...text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length);
    this.lineStarts = [text.startsWith('\ufeff') ? 1 : 0, ...rest];
  }

  /** One level of indentation. */
  get step(): string {
    return /^[^\s].*\{\s*?^([ \t]+)\S/m.exec(this.syntax)?.[1] ?? '\t';
  }

  /** `name = value;` or `name;`, unless a macro wrote it. */
  property(at: SourceLocation, name: string): (Span & { value: Span }) | undefined {
    const start = this.offsetOf(at);
    if (!this.text.startsWith(name, start)) return undefined;
    const after = start + name.length;
    const [whole, equals = ''] = this.match(/(\s*=\s*)[^;{}]*;|\s*;/y, after) ?? [];
    if (whole === undefined) return undefined;
    const end = after + whole.length;
    return { start, end, value: { start: equals ? after + equals.length : end - 1, end: end - 1 } };
  }

  /** The `/delete-property/` whose keyword or name is at this place. */
  deletion(at: SourceLocation): Span | undefined {
    const offset = this.offsetOf(at);
    const start = this.syntax.lastIndexOf('/delete-property/', offset);
    const end = this.syntax.indexOf(';', start) + 1;
    return start >= 0 && end > offset ? { start, end } : undefined;
  }

  /** The block that opens a node at this place, from its labels to its semicolon. */
  block(at: SourceLocation): (Span & { open: number; close: number }) | undefined {
    const offset = this.offsetOf(at);
    const head = this.match(/[^;{}()]*\{/y, offset)?.[0];
    if (head === undefined) return undefined;
    const open = offset + head.length;
    let close = open;
    for (let depth = 1; close < this.syntax.length; close++) {
      if (this.syntax[close] === '{') depth++;
      if (this.syntax[close] === '}' && --depth === 0) break;
    }
    const tail = this.match(/\}\s*;/y, close)?.[0];
    const labels = /(?:\w+:\s*)*$/.exec(this.syntax.slice(this.lineStart(offset), offset))![0];
    return tail === undefined ? undefined : { start: offset - labels.length, end: close + tail.length, open, close };
  }

  /** Adds statements after a block's properties, but before a `status` that ends them. */
  insertion({ start, open }: { start: number; open: number }, statements: readonly string[]): Splice {
    const own = this.match(/(?:[^;{}]*;)*/y, open)![0].replace(/\s*\/delete-node\/[^]*/, '');
    const after = open + own.replace(/(?<=^|;)\s*status\s*=[^;]*;$/, '').length;
    const rest = this.match(/[ \t]*(?=[\r\n])/y, after)?.[0];
    if (rest === undefined) return { start: after, end: after, text: ` ${statements.join(' ')}` };
    const indent = /[\r\n]([ \t]*)\S/.exec(own)?.[1] ?? this.indentAt(start) + this.step;
    const text = statements.map((statement) => this.newline + this.indented(statement, indent)).join('');
    // The line may end inside a comment that goes on.
    const at = /\/\*(?!.*\*\/)/.test(this.text.slice(after, after + rest.length)) ? after : after + rest.length;
    return { start: at, end: at, text };
  }

  /** Takes a statement out, with its line if it has that to itself. */
  removal({ start, end }: Span): Splice {
    const from = this.lineStart(start);
    const rest = /^[ \t]*(?:\r\n?|\n|$)/.exec(this.text.slice(end))?.[0];
    if (rest !== undefined && this.text.slice(from, start).trim() === '')
      return { start: from, end: end + rest.length, text: '' };
    return { start, end: end + /^[ \t]*/.exec(this.text.slice(end))![0].length, text: '' };
  }

  /** Adds top-level text at the end of the file. An empty file becomes an overlay. */
  appendix(blocks: readonly string[]): Splice {
    const { text, newline } = this;
    const added = blocks.map((block) => `\n${block}\n`.replaceAll('\n', newline)).join('');
    if (text === '') return { start: 0, end: 0, text: `/dts-v1/;\n/plugin/;\n${added}` };
    return { start: text.length, end: text.length, text: (/[\r\n]$/.test(text) ? '' : newline) + added };
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset), offset))![0];
  }

  /** Indents a statement, and lines the rest of a value that has several lines up with its first. */
  indented(statement: string, indent: string, newline = this.newline): string {
    const width = statement.indexOf('= ') + 2;
    const align = indent.includes('\t') ? '\t'.repeat(width >> 3) + ' '.repeat(width & 7) : ' '.repeat(width);
    return indent + statement.replace(/(?:\r\n?|\n)[ \t]*/g, newline + indent + align);
  }

  private offsetOf({ line, column }: SourceLocation): number {
    return (this.lineStarts[line - 1] ?? this.text.length) + column - 1;
  }

  private lineStart(offset: number): number {
    return this.lineStarts.findLast((start) => start <= offset) ?? 0;
  }

  private match(sticky: RegExp, offset: number): RegExpExecArray | null {
    sticky.lastIndex = offset;
    return sticky.exec(this.syntax);
  }
}
