import type { LogTrouble } from '@sdk/core';
import { placeOf, type FindingReport, type LogLine } from '@sdk/diagnosis';
import type { Subject } from './evidence.js';

const MOST_QUOTED = 4;

/** Each line once, and only the first few. */
export const quoted = (lines: readonly (LogLine | undefined)[]): LogLine[] =>
  [...new Set(lines)].flatMap((line) => line ?? []).slice(0, MOST_QUOTED);

/** A finding that only the log gives, on the subject's node if it has one. */
export function logFinding(
  { name, node }: Subject,
  { id, severity, says, causes, next }: LogTrouble,
  lines: readonly (LogLine | undefined)[],
  affected: readonly Subject[] = [],
): FindingReport {
  return {
    id,
    severity,
    message: `${name} ${says}`,
    ...(node ? placeOf({ node }) : { node: '', location: null }),
    related: [],
    affects: [...new Set(affected.map((each) => each.node?.path ?? each.name))],
    fix: next,
    causes: [...causes],
    log: { verdict: 'board-only', lines: quoted(lines) },
  };
}

/** "a, b, c and 4 more". */
export function few(subjects: readonly Subject[], most = 3): string {
  const names = [...new Set(subjects.map(({ name }) => name))];
  const shown = names.length > most + 1 ? [...names.slice(0, most), `${names.length - most} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}
