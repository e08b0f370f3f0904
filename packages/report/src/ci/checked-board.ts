import type { FindingReport } from '@sdk/board';

/** The findings of one board, as `bringup check` reports them. */
export interface CheckedBoard {
  readonly file: string;
  readonly findings: readonly FindingReport[];
  /** Why the tree could not be read. It then has no findings, which does not make it clean. */
  readonly error?: string;
  /** The mistakes that `error` tells of, each with its place. */
  readonly diagnostics?: readonly (Pick<FindingReport, 'message' | 'location'> & { readonly hint?: string })[];
}
