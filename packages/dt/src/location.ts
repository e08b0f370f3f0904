/** A place in a source file. */
export interface SourceLocation {
  readonly file: string;
  /** From 1. For the output of a macro, this is where the outermost macro was used. */
  readonly line: number;
  /** From 1, in characters; a tab counts as one. */
  readonly column: number;
  /** How many characters to underline on that line. */
  readonly length: number;
  /** The `#include` that brought the file in; undefined in the user's own file or overlay. */
  readonly includedFrom?: SourceLocation;
}

/** Turns offsets in preprocessed text into locations, which is put off until somebody asks. */
export interface Origin {
  locate(offset: number, length: number): SourceLocation;
  /** Where one byte of `value` was written, for the property whose name is at `offset`. */
  locateByte(offset: number, value: Uint8Array, byteOffset: number): SourceLocation | undefined;
}

/** A location that has not been worked out yet. */
export interface Mark {
  readonly origin: Origin;
  readonly offset: number;
  readonly length: number;
}

export interface LineSource {
  lineAt(location: SourceLocation): string | undefined;
}

export const locateMark = ({ origin, offset, length }: Mark) => origin.locate(offset, length);

export const formatLocation = ({ file, line, column }: SourceLocation) => `${file}:${line}:${column}`;

export function findLine(sources: Iterable<LineSource>, location: SourceLocation): string | undefined {
  for (const source of sources) {
    const line = source.lineAt(location);
    if (line !== undefined) return line;
  }
  return undefined;
}
