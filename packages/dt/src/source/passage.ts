import type { ParsedText } from '../parse/statement.js';
import { lastAtMost } from './search.js';
import type { Site, SourceFile } from './source-file.js';

/** In a passage's map, the length that marks text as copied rather than produced by a macro. */
export const COPIED = -1;

/** A dtc `/include/`, as an offset and length in its passage. */
export interface RawInclude {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
}

/** The text between two directives, with its macros expanded. Every board that expands it alike shares it. */
export class Passage {
  parsed: ParsedText | undefined = undefined;
  /** The passage cut at each `/include/`; empty if it has none. */
  pieces: readonly (Passage | RawInclude)[] | undefined = undefined;

  constructor(
    readonly file: SourceFile,
    readonly text: string,
    /** Triples: an offset in the text, the offset in the file that it came from, and a macro use's length or COPIED. */
    private readonly map: readonly number[],
    private readonly base = 0,
  ) {}

  static of(file: SourceFile): Passage {
    return new Passage(file, file.text, [0, 0, COPIED]);
  }

  slice(start: number, end?: number): Passage {
    return new Passage(this.file, this.text.slice(start, end), this.map, this.base + start);
  }

  siteOf(offset: number, length: number, from: Site | undefined): Site {
    const start = this.inFile(offset).start;
    const end = this.inFile(offset + Math.max(length, 1) - 1).end;
    return { file: this.file, offset: start, length: end - start, from };
  }

  private inFile(offset: number) {
    const { map } = this;
    offset += this.base;
    const entry = 3 * lastAtMost(map.length / 3, (index) => map[index * 3]!, offset);
    const useLength = map[entry + 2]!;
    const start = map[entry + 1]! + (useLength === COPIED ? offset - map[entry]! : 0);
    return { start, end: start + (useLength === COPIED ? 1 : useLength) };
  }
}
