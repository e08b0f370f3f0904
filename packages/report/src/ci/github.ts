import { plain } from '../text/style.js';
import type { CheckedBoard } from './checked-board.js';
import { annotationsOf, describeFinding, positionOf, UNREADABLE } from './distinct-findings.js';

const COMMANDS = { error: 'error', warning: 'warning', note: 'notice' } as const;

/** A line break would end the command, and let text from a tree start one of its own. */
const escapeMessage = (text: string) => text.replaceAll('%', '%25').split('\n').map(plain).join('%0A');
const escapeProperty = (text: string) => escapeMessage(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

function command(name: string, properties: Record<string, string | number | undefined>, message: string): string {
  const given = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escapeProperty(String(value))}`,
  );
  return `::${name} ${given.join(',')}::${escapeMessage(message)}\n`;
}

/** Workflow commands, which GitHub Actions shows on the lines of a pull request. */
export function formatGithubAnnotations({ file, findings, error }: CheckedBoard): string;
/** The same for many boards, with a finding that they share shown once. */
export function formatGithubAnnotations(boards: readonly CheckedBoard[]): string;
export function formatGithubAnnotations(boards: CheckedBoard | readonly CheckedBoard[]): string {
  return annotationsOf([boards].flat())
    .map((finding) => {
      const { severity, id, location } = finding;
      const { line, column } = positionOf(finding) ?? {};
      const title = id === UNREADABLE ? 'unreadable tree' : id;
      const place = { file: location?.file ?? finding.boards[0], line, col: column, title };
      return command(COMMANDS[severity], place, describeFinding(finding));
    })
    .join('');
}
