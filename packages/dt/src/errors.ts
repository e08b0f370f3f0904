import { formatLocation, type SourceLocation } from './location.js';

/** One mistake in the input. */
export interface Diagnostic {
  readonly message: string;
  readonly location?: SourceLocation;
  readonly hint?: string;
}

type LineReader = (location: SourceLocation) => string | undefined;

/** Unusable input. `message` is ready to print: each mistake with its place, excerpt and include chain. */
export class DtError extends Error {
  override readonly name = 'DtError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: string | readonly Diagnostic[], sourceLine?: LineReader) {
    const list = typeof diagnostics === 'string' ? [{ message: diagnostics }] : diagnostics;
    super(list.map((diagnostic) => formatDiagnostic(diagnostic, 'error', sourceLine)).join('\n\n'));
    this.diagnostics = list;
  }

  /** @internal One mistake, with a list under it. */
  static listing(message: string, lines: readonly string[]): DtError {
    const error = new DtError(message);
    error.message = [error.message, ...lines.map(withoutControls)].join('\n');
    return error;
  }
}

const EXCERPT_WIDTH = 160;
const CHAIN_LENGTH = 8;

/** Writes a diagnostic as {@link DtError} does. */
export function formatDiagnostic(
  { message, location, hint }: Diagnostic,
  severity: 'error' | 'warning',
  sourceLine?: LineReader,
): string {
  const lines = [location ? `${formatLocation(location)}: ${severity}: ${message}` : message];
  const text = location && sourceLine?.(location);
  if (location && text) lines.push(...excerpt(text, location));

  let shown = 0;
  for (let from = location?.includedFrom; from; from = from.includedFrom) {
    if (++shown <= CHAIN_LENGTH || !from.includedFrom) lines.push(`  included from ${from.file}:${from.line}`);
    else if (shown === CHAIN_LENGTH + 1) lines.push('  ...');
  }
  if (hint) lines.push(`  hint: ${hint}`);
  return lines.map(withoutControls).join('\n');
}

function excerpt(text: string, { line, column, length }: SourceLocation): string[] {
  const start = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const shown = text.slice(start, start + EXCERPT_WIDTH);
  const indent = shown.slice(0, column - 1 - start).replace(/[^\t]/g, ' ');
  const underline = '^'.repeat(Math.max(1, Math.min(length, shown.length - indent.length)));
  return [`  ${line} | ${shown}`, `  ${' '.repeat(String(line).length)} | ${indent}${underline}`];
}

/** Input is quoted in messages, and must not be able to drive the terminal. */
const withoutControls = (text: string) => text.replace(/(?!\t)\p{Cc}/gu, '\ufffd');
