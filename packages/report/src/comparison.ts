import type { FindingReport } from '@sdk/board';
import { listOf, type Severity } from '@sdk/core';
import { counted, plain } from './text/style.js';

/** What was left out of a report because a tree that is known to work has it too. */
export interface Comparison {
  /** That tree. */
  readonly file: string;
  readonly leftOut: Readonly<Record<Severity, number>>;
}

const SEVERITIES: readonly Severity[] = ['error', 'warning', 'note'];

/** A message without what depends on the form of the tree: a node is `&label` in source and `name@address` in a blob. */
const wordingOf = ({ message }: FindingReport) => message.replace(/&\w+|[\w,.+-]+@[\w,]*\w|\S+:\d+/g, '…');

const involves = ({ related }: FindingReport, node: string) => related.some((other) => other.node === node);

/** Of two lines that disagree, source shows the user's own and a blob cannot tell, so either may come first. */
const isAtSamePlace = (one: FindingReport, other: FindingReport) =>
  (one.node === other.node && one.property === other.property) ||
  (involves(one, other.node) && involves(other, one.node));

/** A finding that has become more severe, or reaches a further device, is new. */
const isCoveredBy = (known: FindingReport, finding: FindingReport) =>
  known.id === finding.id &&
  SEVERITIES.indexOf(known.severity) <= SEVERITIES.indexOf(finding.severity) &&
  isAtSamePlace(known, finding) &&
  wordingOf(known) === wordingOf(finding) &&
  finding.affects.every((path) => known.affects.includes(path));

/** The findings that `reference` lacks, whatever their files and lines, and a count of the rest. */
export function compareFindings(
  findings: readonly FindingReport[],
  reference: { readonly file: string; readonly findings: readonly FindingReport[] },
): { findings: FindingReport[]; against: Comparison } {
  const unmatched = [...reference.findings];
  const leftOut = { error: 0, warning: 0, note: 0 };
  const shown = findings.filter((finding) => {
    const index = unmatched.findIndex((known) => isCoveredBy(known, finding));
    if (index < 0) return true;
    unmatched.splice(index, 1);
    leftOut[finding.severity]++;
    return false;
  });
  return { findings: shown, against: { file: reference.file, leftOut } };
}

/** One sentence for the comparisons of some boards with one tree; none if there were none. */
export function leftOutLines(comparisons: readonly (Comparison | undefined)[]): string[] {
  const file = comparisons.find(Boolean)?.file;
  if (file === undefined) return [];
  const counts = SEVERITIES.flatMap((severity) => {
    const count = comparisons.reduce((sum, each) => sum + (each?.leftOut[severity] ?? 0), 0);
    return count > 0 ? counted(count, severity) : [];
  });
  return [`Left out, as also in ${plain(file)}: ${counts.length > 0 ? listOf(counts) : 'nothing'}.`];
}
