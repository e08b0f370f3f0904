import type { DtNode, SourceLocation, Specifier } from '@sdk/dt';
import type { Candidate } from './tree-edit.js';

/** A place in the tree: a node, one of its properties, or one cell of that property. */
export interface Site {
  readonly node: DtNode;
  /** May name a property that is missing. */
  readonly property?: string;
  /** Offset into the property, in 32-bit cells. */
  readonly cell?: number;
  /** The line to show, where it is not the one that has the last word. */
  readonly location?: SourceLocation;
}

/** `error`: something enabled cannot work. `warning`: it probably will not, or works by luck. */
export type Severity = 'error' | 'warning' | 'note';

/** One mistake: what is wrong, where, and how to fix it. */
export interface Finding {
  /** Stable and kebab-case. */
  readonly id: string;
  readonly severity: Severity;
  readonly message: string;
  /** Where the mistake is, not where its effect shows. Defaults to the device that reports it. */
  readonly at?: Site;
  /** The other lines that take part. */
  readonly related?: readonly { readonly at: Site; readonly message: string }[];
  /** What else is affected, beyond the devices that fail or wait because of it. */
  readonly affects?: readonly DtNode[];
  /** Advice: a concrete edit, in words. */
  readonly fix?: string;
  /** Alternatives for `@sdk/fix` to try. Give all that the schematic might call for, and none that disables a node. */
  readonly candidates?: readonly Candidate[];
  /** A symptom says what went wrong but not why. It is shown only if no other finding explains it. */
  readonly symptom?: boolean;
}

/** The place of one entry in a phandle list. */
export function siteOf(node: DtNode, { property, cell }: Specifier): Site {
  return { node, property, cell };
}
