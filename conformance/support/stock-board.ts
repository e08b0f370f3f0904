import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boot, type BootReport } from '@sdk/board';
import { CompileCache } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { linuxIncludes, linuxTree } from './linux.js';

const cache = new CompileCache();
let edits = 0;

/** A kernel board, by its path in the kernel's source, as a user's own file would include and then edit it. */
export function stockTree(board: string, edit = '') {
  const folder = mkdtempSync(join(tmpdir(), 'stock-board-'));
  try {
    const file = join(folder, `carrier-${edits++}.dts`);
    writeFileSync(file, `#include "${board}"\n${edit}`);
    return loadTree(file, { includePaths: [linuxTree, linuxIncludes], cache });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const bootStock = (board: string, edit = '') => boot(stockTree(board, edit)).report();

export const statusOf = ({ devices }: BootReport, path: string) =>
  devices.find((device) => device.path === path)?.status;

/** The errors and warnings that an edit adds to those of the stock board. */
export function findingsAddedBy(board: string, edit: string) {
  const keyOf = ({ id, node, property }) => [id, node, property].join(' ');
  const known = new Set(bootStock(board).findings.map(keyOf));
  const report = bootStock(board, edit);
  return {
    report,
    added: report.findings.filter((finding) => finding.severity !== 'note' && !known.has(keyOf(finding))),
  };
}
