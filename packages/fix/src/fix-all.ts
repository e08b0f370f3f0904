import type { BootReport, Diagnosis, FindingReport } from '@sdk/diagnosis';
import { OwnFiles } from './own-files.js';
import type { FixProject } from './project.js';
import { Search, type Attempt } from './search.js';
import { titleOf } from './title.js';
import { triedFixesOf } from './tried-fixes.js';

/** Two fixes of warnings could undo each other for ever. */
const MOST_FIXES = 200;

/** A board with every fix applied that left nothing to choose. */
export interface FixedBoard {
  /** In the order in which they were applied. */
  readonly applied: readonly { readonly finding: FindingReport; readonly title: string }[];
  readonly files: readonly { readonly file: string; readonly before: Uint8Array; readonly after: Uint8Array }[];
  /** Of the fixed board. A finding that is left has `fixes` if only the schematic can choose. */
  readonly report: BootReport;
}

/** Fixes one finding after another, until no more can be fixed. It writes nothing. */
export async function fixAll(project: FixProject, diagnosis: Diagnosis): Promise<FixedBoard> {
  const files = new OwnFiles(project);
  const applied: FixedBoard['applied'][number][] = [];
  let state: Attempt = { texts: new Map(), diagnosis, edits: [] };

  /** Applies the first fix that it can, or else returns the findings that are left. */
  const round = async (): Promise<FindingReport[] | undefined> => {
    const left: FindingReport[] = [];
    for (const finding of state.diagnosis.report.findings) {
      const raised = finding.severity !== 'note' && applied.length < MOST_FIXES && state.diagnosis.raised.get(finding);
      const outcome = raised ? await new Search(files, state, raised).run() : undefined;
      if (outcome?.chosen) {
        applied.push({ finding, title: titleOf(outcome.chosen.edits) });
        state = { ...outcome.chosen, edits: [] };
        return undefined;
      }
      left.push({ ...finding, ...(outcome && triedFixesOf(files, state, outcome)) });
    }
    return left;
  };
  let findings = await round();
  while (!findings) findings = await round();

  const changed = [...state.texts].flatMap(([file, text]) => {
    const before = files.original(file)?.text ?? '';
    return text === before ? [] : { file, before: files.encode(file, before), after: files.encode(file, text) };
  });
  return { applied, files: changed, report: { ...state.diagnosis.report, findings } };
}
