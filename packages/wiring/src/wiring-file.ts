import type { DtError } from '@sdk/dt';
import type { WiringData } from './file/schema.js';

/** Keys and positions from the top of the file to one value. */
export type WiringPath = readonly PropertyKey[];

export interface Problem {
  readonly path: WiringPath;
  readonly message: string;
  readonly hint?: string;
  /** Set where the key is at fault, and not its value. */
  readonly isKey?: boolean;
  readonly isMissing?: boolean;
}

/** A wiring file that is well formed. Whether its names exist is known only once it meets a tree. */
export interface WiringFile {
  /** @internal */
  readonly data: WiringData;
  /** @internal `board.yaml:12`. */
  placeOf(path: WiringPath): string;
  /** @internal An error that shows each problem on its line. */
  errorFor(problems: readonly Problem[]): DtError;
}
