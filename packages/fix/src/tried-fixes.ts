import type { BootReport, Diagnosis, FindingReport, FixReport } from '@sdk/diagnosis';
import { diffArrays } from 'diff';
import { OwnFiles } from './own-files.js';
import type { FixProject } from './project.js';
import { Search, type Attempt, type Outcome } from './search.js';
import { linesOf } from './source-text.js';
import { titleOf } from './title.js';

/** Findings past this many keep their advice, so that a board that is all wrong still gets its report soon. */
const MOST_FINDINGS = 5;

/** What trying adds to a finding: nothing if no fix works. */
export type TriedFixes = Pick<FindingReport, 'edits' | 'fixes'>;

function reportOf(files: OwnFiles, from: Attempt, { texts, edits }: Attempt): FixReport {
  const fix: FixReport = { title: titleOf(edits), edits: [], hunks: [] };
  for (const [file, text] of texts) {
    let [line, offset, isOpen] = [1, 0, false];
    const before = from.texts.get(file) ?? files.original(file)?.text ?? '';
    for (const { added, removed, value, count } of diffArrays(linesOf(before), linesOf(text))) {
      const lines = value.join('');
      if ((added || removed) && !isOpen) {
        fix.edits.push({ file, start: offset, end: offset, text: '' });
        fix.hunks.push({ file, line, removed: '', added: '' });
      }
      isOpen = added || removed;
      if (added) fix.edits.at(-1)!.text = fix.hunks.at(-1)!.added += lines;
      else [line, offset] = [line + count, offset + files.encode(file, lines).length];
      if (removed) [fix.edits.at(-1)!.end, fix.hunks.at(-1)!.removed] = [offset, fix.hunks.at(-1)!.removed + lines];
    }
  }
  return fix;
}

export function triedFixesOf(files: OwnFiles, from: Attempt, { accepted, chosen }: Outcome): TriedFixes {
  const fixes = accepted.map((attempt) => reportOf(files, from, attempt));
  return { ...(chosen && { edits: fixes[0]!.edits }), ...(fixes.length > 0 && { fixes }) };
}

/** Tries the fixes for one finding of `diagnosis.report`. */
export async function fixesFor(project: FixProject, diagnosis: Diagnosis, finding: FindingReport): Promise<TriedFixes> {
  const raised = diagnosis.raised.get(finding);
  if (!raised || finding.severity === 'note') return {};
  const [files, start] = [new OwnFiles(project), { texts: new Map(), diagnosis, edits: [] }];
  return triedFixesOf(files, start, await new Search(files, start, raised).run());
}

/** The report with tried fixes on its errors and warnings, each against the files as they stand. */
export async function withFixes(project: FixProject, diagnosis: Diagnosis): Promise<BootReport> {
  const findings = [...diagnosis.report.findings];
  for (const [index, finding] of findings.slice(0, MOST_FINDINGS).entries())
    findings[index] = { ...finding, ...(await fixesFor(project, diagnosis, finding)) };
  return { ...diagnosis.report, findings };
}
