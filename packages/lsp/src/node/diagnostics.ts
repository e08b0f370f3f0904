import { basename } from 'node:path';
import { DiagnosticSeverity, Range, type Diagnostic } from 'vscode-languageserver';
import { fewNames, rangeOf, type Place, type Problem } from './problems.js';
import type { Sources } from './sources.js';
import type { Verdict, Workspace } from './workspace.js';

/** One diagnostic, and each board's problem that it stands for. */
export interface Shown {
  readonly file: string;
  readonly diagnostic: Diagnostic;
  readonly origins: { readonly verdict: Verdict; readonly problem: Problem }[];
}

interface Spot {
  readonly file: string;
  readonly range: Range;
}

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

const TOP = Range.create(0, 0, 0, 1);

const spotOf = (sources: Sources, place: Place): Spot => ({ file: sources.fileOf(place.file), range: rangeOf(place) });

/** Where an open file leads to a closed one: the `#include`, however many others lie between. */
function includeOf(sources: Sources, verdict: Verdict, file: string): Spot | undefined {
  let from = verdict.includes.find((include) => include.file === file)?.from;
  while (from && !sources.buffers.has(sources.fileOf(from.file))) from = from.includedFrom;
  return from && spotOf(sources, from);
}

/** A problem is shown on its own line. If that is in a closed file, an error is also shown where the user can see it. */
function spotsOf(sources: Sources, verdict: Verdict, problem: Problem): { own?: Spot; others: Spot[] } {
  const isOpen = ({ file }: Pick<Spot, 'file'>) => sources.buffers.has(file);
  const { tree, location } = verdict.target;
  const tops = () => {
    const open = [...verdict.files].filter((file) => isOpen({ file }));
    const listing = location && spotOf(sources, location);
    const spots = open.map((file) => (file === listing?.file ? listing : { file, range: TOP }));
    const ofTree = spots.filter(({ file }) => file === sources.fileOf(tree));
    return ofTree.length > 0 ? ofTree : spots;
  };

  const own = problem.place && spotOf(sources, problem.place);
  // The line markers of preprocessed source name files that were never read.
  if (!own || !verdict.files.has(own.file)) return { others: tops() };
  if (isOpen(own) || problem.severity !== 'error') return { own, others: [] };
  const related = problem.related?.map(({ place }) => spotOf(sources, place)).find(isOpen);
  const visible = related ?? includeOf(sources, verdict, own.file);
  // A board that does not boot has no findings, which must not look like a clean one.
  const isBoardOpen = isOpen({ file: sources.fileOf(tree) });
  return { own, others: visible ? [visible] : isBoardOpen || !verdict.hasBooted ? tops() : [] };
}

function diagnosticOf(sources: Sources, problem: Problem, range: Range, isElsewhere = false): Diagnostic {
  const { place, message, finding, related = [] } = problem;
  const pointsAway = isElsewhere && place;
  const places = pointsAway ? [{ place, message: 'the mistake is here' }, ...related] : related;
  return {
    range,
    severity: SEVERITIES[problem.severity],
    source: 'bringup',
    ...(finding && { code: finding.id }),
    message: pointsAway ? `${basename(place.file)}:${place.line}: ${message}` : message,
    relatedInformation: places.map((each) => ({
      location: { uri: sources.uriOf(sources.fileOf(each.place.file)), range: rangeOf(each.place) },
      message: each.message,
    })),
  };
}

/** What the boards have wrong. A problem that several get from one line is shown once. */
export function boardDiagnostics(workspace: Workspace): Shown[] {
  const { sources, current } = workspace;
  const shown = new Map<string, Shown>();
  for (const verdict of current) {
    for (const problem of verdict.problems) {
      const { own, others } = spotsOf(sources, verdict, problem);
      for (const spot of own ? [own, ...others] : others) {
        const diagnostic = diagnosticOf(sources, problem, spot.range, spot !== own);
        const key = JSON.stringify([spot, diagnostic.code, problem.severity, problem.message]);
        if (!shown.has(key)) shown.set(key, { file: spot.file, diagnostic, origins: [] });
        shown.get(key)!.origins.push({ verdict, problem });
      }
    }
  }
  return [...shown.values()].map((each) => {
    const boards = [...new Set(each.origins.map(({ verdict }) => verdict.target.name))];
    if (boards.length === 1 && sources.fileOf(boards[0]!) === each.file) return each;
    const message = `${each.diagnostic.message as string}\non ${fewNames(boards)}`;
    return { ...each, diagnostic: { ...each.diagnostic, message } };
  });
}

/** Mistakes in project files, and a note on each open tree that nothing checks. */
export function coverageDiagnostics(workspace: Workspace): Shown[] {
  const { sources, open } = workspace;
  const on = (file: string, problem: Problem): Shown => ({
    file,
    diagnostic: diagnosticOf(sources, problem, problem.place ? rangeOf(problem.place) : TOP),
    origins: [],
  });
  const projects = new Set(open.flatMap(({ governedBy }) => governedBy ?? []));
  const mistakes = [...projects].flatMap(({ file, problems }) => problems.map((problem) => on(file, problem)));

  const unchecked = open.filter(({ file }) => /\.dts[io]?$/.test(file) && workspace.through(file).length === 0);
  const notes = unchecked.map(({ file, governedBy }) => {
    if (!governedBy || governedBy.project) {
      const message = 'not checked: no board is known to include this file. Open one, or list it in bringup.yaml';
      return on(file, { severity: 'note', message });
    }
    const reason = governedBy.problems[0]?.message;
    return on(file, {
      severity: 'error',
      message: `not checked, because of a mistake in ${governedBy.file}: ${reason}`,
    });
  });
  return [...mistakes, ...notes];
}
