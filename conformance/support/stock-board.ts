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

let boardsByChip: Map<string, string[]> | undefined;

/** The stock boards whose chip has a description: all, or as many of each chip, evenly spread. */
export function modelledBoards(ofEachChip = Infinity): string[] {
  if (!boardsByChip) {
    const chips = modelledChips();
    const arm = ['nvidia', 'renesas', 'samsung', 'allwinner', 'nxp/imx', 'ti/omap'].map(
      (each) => `arm/boot/dts/${each}`,
    );
    const arm64 = ['nvidia', 'allwinner', 'freescale', 'rockchip'].map((each) => `arm64/boot/dts/${each}`);
    boardsByChip = new Map();
    for (const board of stockBoards(...arm, ...arm64, 'mips/boot/dts/ingenic')) {
      const { root } = stockTree(board);
      const chip = chips.find(({ compatible }) => compatible.some((name) => root.compatible.includes(name)));
      if (chip) boardsByChip.set(chip.name, [...(boardsByChip.get(chip.name) ?? []), board]);
    }
  }
  return [...boardsByChip.values()].flatMap((boards) =>
    boards.filter((_, index) => index % Math.max(1, Math.ceil(boards.length / ofEachChip)) === 0),
  );
}
