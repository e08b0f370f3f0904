import { basename, join } from 'node:path';
import { DEMO_ANSWERS, editedBoard, type Mutant } from '@sdk/tests/kernel-answers';
import { stockBoards, stockTree } from '../../support/stock-board.js';

const FOLDER = 'arm64/boot/dts/nvidia';
const DEMO_BOARDS = ['devkit.dts', 'carrier.dts'];

export const STOCK_ANSWERS = join(import.meta.dirname, '../stock.jsonl');

/** The ten boards of Tegra186, Tegra194 and Tegra234; none without the kernel's source. */
export const STOCK_BOARDS = stockBoards(FOLDER)
  .map((path) => basename(path))
  .filter((name) => /^tegra(186|194|234)-/.test(name));

export const BOARD_SETS = {
  stock: { boards: STOCK_BOARDS, answers: STOCK_ANSWERS },
  demo: { boards: DEMO_BOARDS, answers: DEMO_ANSWERS },
};

export const treeOf = ({ board, edit }: Mutant) =>
  DEMO_BOARDS.includes(board) ? editedBoard(board, edit) : stockTree(`arch/${FOLDER}/${board}`, edit);
