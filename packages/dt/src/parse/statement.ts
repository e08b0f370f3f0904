import type { Mistake } from '../source/mistake.js';
import type { MemoryReservation } from '../tree/device-tree.js';

export type StatementKind =
  | 'property'
  /** `name {` */
  | 'open'
  /** `/ {` */
  | 'open-root'
  /** `&label {` */
  | 'open-reference'
  /** A brace after a mistake. */
  | 'open-unknown'
  | 'close'
  | 'delete-property'
  | 'delete-node'
  | 'delete-reference'
  | 'omit-reference'
  | 'version'
  | 'plugin'
  | 'reserve'
  | 'mistake';

/** A `&label` or `&{/path}` in a value. */
export interface Reference {
  readonly target: string;
  /** Where in the value it goes. */
  readonly byte: number;
  readonly offset: number;
  readonly length: number;
}

/** What few statements have, kept apart so that the many stay small. */
export interface Extras {
  /** References that stand for a path rather than a phandle. */
  paths?: Reference[];
  valueLabels?: string[];
  omitIfUnused?: boolean;
  reservation?: MemoryReservation;
  mistake?: Mistake;
}

/**
 * Source is parsed into a flat list of these rather than into nested nodes,
 * so that a passage means the same wherever it is included and can be parsed once.
 */
export interface Statement {
  readonly kind: StatementKind;
  /** The name, or the target of the reference. */
  readonly name: string;
  readonly offset: number;
  readonly length: number;
  readonly labels: readonly string[] | undefined;
  /** The value of a property, in the `data` of its {@link ParsedText}. */
  start: number;
  size: number;
  phandles: Reference[] | undefined;
  extras: Extras | undefined;
}

export function makeStatement(
  kind: StatementKind,
  name: string,
  offset: number,
  length: number,
  labels?: readonly string[],
): Statement {
  return { kind, name, offset, length, labels, start: 0, size: 0, phandles: undefined, extras: undefined };
}

export interface ParsedText {
  readonly statements: readonly Statement[];
  readonly data: Uint8Array;
  readonly warnings: readonly Mistake[];
  /** Where a statement starts that the text ends in the middle of. */
  readonly unfinished: number | undefined;
  /** False if the result depends on more than the text. */
  readonly reusable: boolean;
}
