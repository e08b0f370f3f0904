import { plain } from '../text/style.js';
import { describeFinding, type CheckedBoard } from './checked-board.js';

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
export function formatGithubAnnotations({ file, findings, error }: CheckedBoard): string {
  if (error !== undefined) return command('error', { file, title: 'unreadable tree' }, error);
  return findings
    .map((finding) => {
      const { severity, id, location } = finding;
      const place = { file: location?.file ?? file, line: location?.line, col: location?.column, title: id };
      const board = place.file === file ? '' : `\nBoard: ${file}`;
      return command(COMMANDS[severity], place, describeFinding(finding) + board);
    })
    .join('');
}
