import { leftOutLines } from '../comparison.js';
import { uncheckedLines } from '../text/coverage.js';
import { dmesgSummary } from '../text/dmesg.js';
import { formatFinding } from '../text/finding.js';
import { counted, plain, type TextOptions } from '../text/style.js';
import { uncheckedOn, type CheckedBoard } from './checked-board.js';
import { distinctFindings } from './distinct-findings.js';

/** Each finding once, under the boards that have it. */
export function formatCheckFindings(boards: readonly CheckedBoard[], options: TextOptions = {}): string {
  const sections = new Map<string, string>();
  for (const finding of distinctFindings(boards)) {
    const heading = boards.length > 1 ? finding.boards.map((file) => `── ${plain(file)}\n`).join('') : '';
    sections.set(heading, `${sections.get(heading) ?? heading}${formatFinding(finding, options)}\n\n`);
  }
  return [...sections.values()].join('');
}

/** The end of a check: the counts and, where it is clean, what it leaves out. `accepted` is how many findings a baseline left out. */
export function formatCheckTally(boards: readonly CheckedBoard[], accepted = 0): string {
  const severities = distinctFindings(boards).map(({ severity }) => severity);
  const hidesErrors = boards.some(({ against }) => (against?.leftOut.error ?? 0) > 0);
  const counts = ['error', 'warning', 'note'].map((kind) =>
    counted(severities.filter((each) => each === kind).length, kind === 'error' && hidesErrors ? 'new error' : kind),
  );
  const unread = boards.filter(({ error }) => error !== undefined).length;
  if (accepted > 0) counts.push(`${accepted} in the baseline`);
  if (unread > 0) counts.push(`${unread} could not be read`);
  const isClean = unread === 0 && !severities.includes('error');
  const lines = [
    `${counted(boards.length, 'board')}: ${counts.join(', ')}.`,
    ...boards.flatMap(({ dmesg }) => (dmesg ? dmesgSummary(dmesg) : [])),
    ...leftOutLines(boards.map(({ against }) => against)),
    ...uncheckedLines(isClean ? uncheckedOn(boards) : []),
  ];
  return `${lines.join('\n')}\n`;
}
