import type { FindingReport } from '@sdk/board';
import { causeLines, LOG_LABELS, quotedLines } from '../text/dmesg.js';
import { fixLabelOf } from '../text/fixes.js';
import { fewOf } from '../text/style.js';
import type { CheckedBoard } from './checked-board.js';

/** A finding, with every board that has it. */
export interface DistinctFinding extends FindingReport {
  readonly boards: readonly [string, ...string[]];
}

export const UNREADABLE = 'unreadable-tree';

/** Why a board could not be read, in the shape of findings. They have no node. */
function readingErrorsOf({ error, diagnostics = [] }: CheckedBoard): FindingReport[] {
  if (error === undefined) return [];
  const causes: CheckedBoard['diagnostics'] =
    diagnostics.length > 0 ? diagnostics : [{ message: error, location: null }];
  return causes.map(({ hint, ...rest }) => ({
    id: UNREADABLE,
    severity: 'error',
    node: '',
    related: [],
    affects: [],
    fix: hint,
    ...rest,
  }));
}

/** Boards reach one file by different paths, such as `a/../soc.dtsi` and `b/../soc.dtsi`. */
function withoutDots(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}

function keyOf(finding: FindingReport, board: string): string {
  const { id, severity, property, fix, fixes, related } = finding;
  const places = [finding, ...related].map(({ node, message, location }) => [
    node,
    message,
    // A blob shares no line with another board.
    location ? [withoutDots(location.file), location.line, location.column] : board,
  ]);
  return JSON.stringify([id, severity, property, fix, fixes, places, finding.log]);
}

/** Findings that say the same of the same lines are one, as when they come from a chip's own include file. */
export function distinctFindings(
  boards: readonly CheckedBoard[],
  findingsOf: (board: CheckedBoard) => readonly FindingReport[] = ({ findings }) => findings,
): DistinctFinding[] {
  const groups = new Map<string, { first: FindingReport; boards: [string, ...string[]]; affects: Set<string> }>();
  for (const board of boards) {
    for (const finding of findingsOf(board)) {
      const key = keyOf(finding, board.file);
      const group = groups.get(key) ?? { first: finding, boards: [board.file], affects: new Set() };
      groups.set(key, group);
      if (group.boards.at(-1) !== board.file) group.boards.push(board.file);
      for (const path of finding.affects) group.affects.add(path);
    }
  }
  return [...groups.values()].map(({ first, boards, affects }) => ({ ...first, boards, affects: [...affects] }));
}

/** Everything that is shown on a line of a file: the findings, then the reasons why boards could not be read. */
export const annotationsOf = (boards: readonly CheckedBoard[]): DistinctFinding[] => [
  ...distinctFindings(boards),
  ...distinctFindings(boards, readingErrorsOf),
];

/** A marker such as `# 0 "a.dts"` gives a line that no file has. */
export const positionOf = ({ location }: Pick<FindingReport, 'location'>) =>
  location && location.line >= 1 ? { line: location.line, column: Math.max(1, location.column) } : undefined;

const MOST_LISTED = 10;

/** A finding as plain text, for places that show no excerpt. */
export function describeFinding(finding: DistinctFinding): string {
  const { message, node, affects, fix, fixes = [], location, boards } = finding;
  const others = affects.filter((path) => path !== node);
  const lines = [message];
  if (node) lines.push(`Node: ${node}`);
  if (others.length > 0) lines.push(`Affects: ${fewOf(others, MOST_LISTED)}`);
  if (finding.log) lines.push(`Log (${LOG_LABELS[finding.log.verdict]}):`, ...quotedLines(finding));
  if (finding.causes) lines.push('Likely causes:', ...causeLines(finding));
  if (fix !== undefined) lines.push(`Advice: ${fix}`);
  for (const { title } of fixes) lines.push(`${fixLabelOf(finding).replace('f', 'F')}: ${title}`);
  if (boards.length > 1) lines.push(`Boards: ${fewOf(boards, MOST_LISTED)}`);
  else if (location && location.file !== boards[0]) lines.push(`Board: ${boards[0]}`);
  return lines.join('\n');
}
