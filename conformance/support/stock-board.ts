import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boot, modelledChips, type BootOptions, type BootReport } from '@sdk/board';
import { CompileCache } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { hasLinux, linuxIncludes, linuxTree } from './linux.js';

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

export const bootStock = (board: string, edit = '', options: BootOptions = {}) =>
  boot(stockTree(board, edit), options).report();

export const statusOf = ({ devices }: BootReport, path: string) =>
  devices.find((device) => device.path === path)?.status;

/** The errors and warnings that an edit adds to those of the stock board. */
export function findingsAddedBy(board: string, edit: string, options: BootOptions = {}) {
  const keyOf = ({ id, node, property }) => [id, node, property].join(' ');
  const known = new Set(bootStock(board, '', options).findings.map(keyOf));
  const report = bootStock(board, edit, options);
  return {
    report,
    added: report.findings.filter((finding) => finding.severity !== 'note' && !known.has(keyOf(finding))),
  };
}

/** The boards under these folders of the kernel's `arch`, as paths from the kernel's root; none without the source. */
export function stockBoards(...folders: string[]): string[] {
  return (hasLinux() ? folders : []).flatMap((folder) =>
    readdirSync(join(linuxTree, 'arch', folder), { recursive: true })
      .filter((file) => file.endsWith('.dts'))
      .map((file) => join('arch', folder, file))
      .sort(),
  );
}

/** Every stock board whose chip has a description. */
export function modelledBoards(): string[] {
  const modelled = modelledChips().flatMap(({ compatible }) => compatible);
  const folders = ['nvidia', 'renesas', 'samsung'].map((vendor) => `arm/boot/dts/${vendor}`);
  return stockBoards(...folders, 'arm64/boot/dts/nvidia', 'mips/boot/dts/ingenic').filter((board) =>
    stockTree(board).root.compatible.some((name) => modelled.includes(name)),
  );
}
