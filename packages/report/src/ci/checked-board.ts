import type { DmesgReport, FindingReport, Unchecked } from '@sdk/board';
import type { Comparison } from '../comparison.js';

/** The findings of one board, as `bringup check` reports them. */
export interface CheckedBoard {
  readonly file: string;
  readonly findings: readonly FindingReport[];
  readonly unchecked?: readonly Unchecked[];
  readonly dmesg?: DmesgReport;
  readonly against?: Comparison;
  /** Why the tree could not be read. It then has no findings, which does not make it clean. */
  readonly error?: string;
  /** The mistakes that `error` tells of, each with its place. */
  readonly diagnostics?: readonly (Pick<FindingReport, 'message' | 'location'> & { readonly hint?: string })[];
}

/** What was not checked, each kind once. Where there are several boards, it says of how many. */
export function uncheckedOn(boards: readonly CheckedBoard[]): Unchecked[] {
  const kinds = new Map<string, { message: string; file: string; count: number }>();
  for (const { file, unchecked = [] } of boards) {
    for (const { id, message } of unchecked) {
      const kind = kinds.get(id) ?? { message, file, count: 0 };
      kinds.set(id, { ...kind, count: kind.count + 1 });
    }
  }
  return [...kinds].map(([id, { message, file, count }]) => {
    if (boards.length === 1) return { id, message };
    return { id, message: `on ${file}${count > 1 ? ` and ${count - 1} more` : ''}, ${message}` };
  });
}
