import { basename, join } from 'node:path';
import { DEMO_ANSWERS, editedBoard, type Mutant } from '@sdk/tests/kernel-answers';
import { stockBoards, stockTree } from '../../support/stock-board.js';

const ARM64 = 'arm64/boot/dts';
const DEMO_BOARDS = ['devkit.dts', 'carrier.dts'];
const OTHER_FOLDERS = {
  'rk3568-rock-3a.dts': 'rockchip',
  'rk3588-rock-5b.dts': 'rockchip',
  'imx8mp-evk.dts': 'freescale',
  'sun50i-a64-pine64-plus.dts': 'allwinner',
};

export const STOCK_ANSWERS = join(import.meta.dirname, '../stock.jsonl');
export const OTHER_ANSWERS = join(import.meta.dirname, '../others.jsonl');

/** The ten boards of Tegra186, Tegra194 and Tegra234; none without the kernel's source. */
export const STOCK_BOARDS = stockBoards(`${ARM64}/nvidia`)
  .map((path) => basename(path))
  .filter((name) => /^tegra(186|194|234)-/.test(name));

/** One board of each other chip that a real kernel can run on. */
export const OTHER_BOARDS = STOCK_BOARDS.length > 0 ? Object.keys(OTHER_FOLDERS) : [];

export const BOARD_SETS = {
  stock: { boards: STOCK_BOARDS, answers: STOCK_ANSWERS },
  others: { boards: OTHER_BOARDS, answers: OTHER_ANSWERS },
  demo: { boards: DEMO_BOARDS, answers: DEMO_ANSWERS },
};

export const treeOf = ({ board, edit }: Mutant) =>
  DEMO_BOARDS.includes(board)
    ? editedBoard(board, edit)
    : stockTree(`arch/${ARM64}/${OTHER_FOLDERS[board] ?? 'nvidia'}/${board}`, edit);
