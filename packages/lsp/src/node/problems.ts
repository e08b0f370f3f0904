import { basename } from 'node:path';
import type { FindingReport, Location, RelatedReport } from '@sdk/board';
import { DtError, type Diagnostic } from '@sdk/dt';
import type { Range } from 'vscode-languageserver';

/** A stretch of one line. `file` is spelt as the compiler had it. */
export type Place = Location & { readonly length: number };

/** A finding, or a mistake that kept a board from booting. */
export interface Problem {
  readonly severity: FindingReport['severity'];
  readonly message: string;
  readonly place?: Place;
  readonly related?: readonly { readonly place: Place; readonly message: string }[];
  readonly finding?: FindingReport;
}

const MOST_NAMED = 4;

/** The compiler's columns are in UTF-16 units, as the protocol's are. */
export const rangeOf = ({ line, column, length }: Place): Range => ({
  start: { line: line - 1, character: column - 1 },
  end: { line: line - 1, character: column - 1 + length },
});

export function fewNames(paths: readonly string[]): string {
  const more = paths.length - MOST_NAMED;
  const names = paths.slice(0, MOST_NAMED).map((path) => basename(path));
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

const placeOf = ({ location, excerpt }: RelatedReport) =>
  location ? { ...location, length: excerpt?.length ?? 1 } : undefined;

export function problemOfFinding(finding: FindingReport): Problem {
  const { severity, node, location, fix } = finding;
  const others = finding.affects.filter((path) => path !== node);
  const lines = [
    location ? finding.message : `${node}: ${finding.message}`,
    ...(others.length > 0 ? [`affects ${fewNames(others)}`] : []),
    ...(fix === undefined ? [] : [`advice: ${fix}`]),
  ];
  const related = finding.related.flatMap((site) => {
    const place = placeOf(site);
    return place ? { place, message: site.message } : [];
  });
  return { severity, message: lines.join('\n'), place: placeOf(finding), related, finding };
}

export function problemOfMistake({ message, location, hint }: Diagnostic, severity: Problem['severity']): Problem {
  const text = hint === undefined ? message : `${message}\nhint: ${hint}`;
  const namesFlag = / (-I|--overlay|--select)\b/.test(text);
  return { severity, message: namesFlag ? `${text}\nFor an editor, flags go in bringup.yaml.` : text, place: location };
}

export function problemsOfError(error: unknown): Problem[] {
  // A fault of ours must not pass for a clean board.
  if (!(error instanceof DtError))
    return [{ severity: 'error', message: `bringup failed: ${(error as Error).stack ?? String(error)}` }];
  const mistakes = error.diagnostics.some(({ location }) => location)
    ? error.diagnostics
    : [{ message: error.message }];
  return mistakes.map((mistake) => problemOfMistake(mistake, 'error'));
}
