import type { FindingReport, FixReport } from '@sdk/board';
import { plain, type Style } from './style.js';

const MOST_LINES = 24;
const WIDEST_LINE = 160;

const linesOf = (text: string) => (text === '' ? [] : text.replace(/\r?\n$|\r$/, '').split(/\r\n?|\n/));

/** The lines of a fix as a diff without context. */
export function diffOf({ hunks }: FixReport): string[] {
  const shown = (sign: string) => (line: string) => {
    const text = `${sign} ${plain(line.replaceAll('\t', '    '))}`.trimEnd();
    return text.length > WIDEST_LINE ? `${text.slice(0, WIDEST_LINE)}…` : text;
  };
  const lines = hunks.flatMap(({ file, line, removed, added }) => [
    `@ ${plain(file)}:${line}`,
    ...linesOf(removed).map(shown('-')),
    ...linesOf(added).map(shown('+')),
  ]);
  const rest = lines.length - MOST_LINES;
  return rest > 1 ? [...lines.slice(0, MOST_LINES), `and ${rest} more lines`] : lines;
}

/** What to call each of a finding's tried fixes. */
export const fixLabelOf = ({ edits }: FindingReport): string =>
  edits ? 'fix (tried)' : 'fix (tried), if the schematic agrees';

/** The fixes that were tried, and the advice unless one of them settles it. */
export function fixLines(finding: FindingReport, style: Style): string[] {
  const { fix: advice, fixes = [], edits } = finding;
  const tinted = (line: string) => (line[0] === '+' ? style.green : line[0] === '-' ? style.red : style.dim)(line);
  return [
    ...(advice === undefined || edits ? [] : [`  = ${style.green('advice')}: ${plain(advice)}`]),
    ...fixes.flatMap((fix) => [
      `  = ${style.green(fixLabelOf(finding))}: ${plain(fix.title)}`,
      ...diffOf(fix).map((line) => `    ${tinted(line)}`),
    ]),
  ];
}
