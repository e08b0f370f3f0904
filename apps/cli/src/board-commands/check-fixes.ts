import { boot, type BootOptions, type FindingReport } from '@sdk/board';
import { fixesFor } from '@sdk/fix';
import type { CheckedBoard } from '@sdk/report';
import { loadBoard, type BoardInput } from './board-input.js';
import { diskProject, streamAmong } from './fix-project.js';

const keyOf = ({ id, node, property, message }: FindingReport) => [id, node, property, message].join(' ');

/** Tries fixes for the findings that a check still shows, so that those in a baseline cost nothing. */
export async function withTriedFixes(file: string, board: CheckedBoard, flags: BoardInput, options: BootOptions) {
  if (board.findings.every(({ severity }) => severity === 'note') || streamAmong(file, flags)) return board;
  const { tree, firmware } = await loadBoard(file, { ...flags, say: () => {} });
  const diagnosis = boot(tree, { ...options, firmware }).diagnose();
  const project = diskProject(file, flags, options, tree);
  const findings: FindingReport[] = [];
  for (const shown of board.findings) {
    const finding = diagnosis.report.findings.find((each) => keyOf(each) === keyOf(shown));
    findings.push({ ...shown, ...(finding && (await fixesFor(project, diagnosis, finding))) });
  }
  return { ...board, findings };
}
