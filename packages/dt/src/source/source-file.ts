import type { LineSource, SourceLocation } from '../location.js';
import { lineEnd } from './characters.js';
import { readable } from './encoding.js';
import { lastAtMost, lastIndexAtMost } from './search.js';

const SPLICE = /\\[ \t]*\n/g;
const LINE_MARKER =
  /^(?:[ \t]*#[ \t]*line[ \t]+(\d+)|#[ \t]+(\d+)(?=[ \t]+"))(?:[ \t]+"([^"\n]*)"(?:[ \t]+([12]))?)?/gm;
/** Far quicker to search for. */
const MAY_HAVE_MARKER = /#[ \t]*(?:line|\d)/;

/** What a `#line` or a `# 12 "file"` says about the lines after it. */
interface LineMarker {
  /** The index of the first of those lines. */
  index: number;
  file: string;
  line: number;
  includedFrom: SourceLocation | undefined;
}

/** A stretch of a file, with the chain of includes through which it was reached. */
export interface Site {
  readonly file: SourceFile;
  readonly offset: number;
  readonly length: number;
  readonly from: Site | undefined;
  /** Kept, since everything in an included file asks where that was included. */
  location?: SourceLocation;
}

export const locateSite = ({ file, offset, length, from }: Site): SourceLocation =>
  file.locate(offset, length, from && (from.location ??= locateSite(from)));

/** The text of one file, and the way from an offset in it to a line and column. */
export class SourceFile implements LineSource {
  /** For the preprocessor, lines that end in a backslash are joined. */
  readonly text: string;
  /** Offsets in `text` where lines were joined, and how much had been dropped by then. */
  private readonly splices: number[] = [];
  private readonly dropped: number[] = [];
  private lines: { starts: number[]; markers: LineMarker[] } | undefined;

  constructor(
    readonly name: string,
    private readonly original: string,
    readonly preprocessed: boolean,
  ) {
    this.text = preprocessed && original.includes('\\') ? this.splice() : original;
  }

  locate(offset: number, length: number, includedFrom?: SourceLocation): SourceLocation {
    const { starts } = this.indexLines();
    const { start, index, marker, file, line } = this.lineOf(offset);
    const end = Math.min(start + length, (starts[index + 1] ?? Infinity) - 1);
    const location = {
      file,
      line,
      column: readable(this.original.slice(starts[index], start)).length + 1,
      length: Math.max(1, readable(this.original.slice(start, end)).length),
    };
    const from = marker.includedFrom ?? includedFrom;
    return from ? { ...location, includedFrom: from } : location;
  }

  lineOf(offset: number) {
    const { starts, markers } = this.indexLines();
    const start = offset + (this.dropped[lastIndexAtMost(this.splices, offset)] ?? 0);
    const index = lastIndexAtMost(starts, start);
    const marker = markers[lastAtMost(markers.length, (at) => markers[at]!.index, index)]!;
    return { start, index, marker, file: marker.file, line: marker.line + index - marker.index };
  }

  lineAt({ file, line }: SourceLocation): string | undefined {
    if (file !== this.name && !this.original.includes(file)) return undefined;
    const { starts, markers } = this.indexLines();
    // Backwards, because cpp's output opens with markers that name line 1 before it is reached.
    for (let at = markers.length - 1; at >= 0; at--) {
      const marker = markers[at]!;
      const index = marker.index + line - marker.line;
      const end = (markers[at + 1]?.index ?? starts.length + 1) - 1;
      if (marker.file === file && index >= marker.index && index < end) {
        return readable(this.original.slice(starts[index], lineEnd(this.original, starts[index]!)));
      }
    }
    return undefined;
  }

  private splice(): string {
    let dropped = 0;
    return this.original.replace(SPLICE, (splice: string, offset: number) => {
      this.splices.push(offset - dropped);
      this.dropped.push((dropped += splice.length));
      return '';
    });
  }

  private indexLines() {
    if (this.lines) return this.lines;
    const { original } = this;
    const starts = [0];
    for (let at = original.indexOf('\n'); at >= 0; at = original.indexOf('\n', at + 1)) starts.push(at + 1);

    const markers: LineMarker[] = [{ index: 0, file: this.name, line: 1, includedFrom: undefined }];
    const marked = MAY_HAVE_MARKER.test(original) ? original.matchAll(LINE_MARKER) : [];
    for (const { 1: line, 2: shortLine, 3: file, 4: flag, index: offset } of marked) {
      const last = markers.at(-1)!;
      const index = lastIndexAtMost(starts, offset);
      let { includedFrom } = last;
      // cpp flags a marker with 1 when it enters a file, and with 2 when it returns from one.
      if (flag === '2') includedFrom = includedFrom?.includedFrom;
      if (flag === '1') {
        const include = { file: last.file, line: last.line + index - last.index, column: 1, length: 1 };
        includedFrom = includedFrom ? { ...include, includedFrom } : include;
      }
      const name = file === undefined ? last.file : readable(file);
      // cpp opens its output with markers for line 0, which no editor has.
      markers.push({ index: index + 1, file: name, line: Number(line ?? shortLine) || 1, includedFrom });
    }
    return (this.lines = { starts, markers });
  }
}
