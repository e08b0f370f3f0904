import type { Diagnosis } from '@sdk/diagnosis';

/** How to read and boot one board. Files are named as the tree's locations name them. */
export interface FixProject {
  /** The source that takes overrides: the board's own file, or, for a blob, an overlay, which may read as empty. */
  readonly file: string;
  /** Other sources that the user named, such as overlays or a pin table, and so may be edited. */
  readonly overlays?: readonly string[];
  /** Whether `boot` checks the board against a wiring file. */
  readonly hasWiring?: boolean;
  /** A file as it stands, saved or not; undefined if it cannot be read. A string counts as UTF-8. */
  read(file: string): string | Uint8Array | undefined;
  /** Compiles and boots the board with these contents in place of those files. A DtError rejects the candidate. */
  boot(replaced: ReadonlyMap<string, Uint8Array>): Diagnosis | Promise<Diagnosis>;
}
