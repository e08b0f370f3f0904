import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { modelledChips } from '@sdk/board';
import { compile } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';

const root = join(import.meta.dirname, '..');
const SHARED_FOLDERS = ['tests/boards', 'apps/demo-board/boards'].map((folder) => join(root, folder));

/** A file of this folder's boards, or of the demo's. */
export function boardFile(name: string) {
  const file = SHARED_FOLDERS.map((folder) => join(folder, name)).find((each) => existsSync(each));
  if (!file) throw new Error(`no board is named ${name}`);
  return file;
}

export const loadBoard = (name: string) => loadTree(boardFile(name));

/** A board as a user's own file would include and then edit it. */
export const editedBoard = (name: string, edit: string) =>
  compile(`#include "${name}"\n${edit}`, {
    file: join(dirname(boardFile(name)), 'edited.dts'),
    loader: { read: (path) => (existsSync(path) ? readFileSync(path) : undefined) },
  });

const boardsIn = (folder: string, options = {}) =>
  readdirSync(folder)
    .filter((file) => file.endsWith('.dts'))
    .map((file) => ({ name: relative(root, join(folder, file)), load: () => loadTree(join(folder, file)), options }));

/** The boards of each chip package in `packages`. Their `options` bring the chip, which need not be built in. */
export async function chipBoardsIn(packages: string) {
  const folders = readdirSync(packages)
    .filter((name) => name.startsWith('soc-') && existsSync(join(packages, name, 'boards')))
    .map((name) => join(packages, name));
  const boardsOf = async (folder: string) => {
    const plugin = await import(join(folder, 'src/index.ts'));
    const isBuiltIn = modelledChips().some(({ name }) => name === plugin.chips[0].name);
    return boardsIn(join(folder, 'boards'), { plugins: isBuiltIn ? [] : [plugin] });
  };
  return (await Promise.all(folders.map(boardsOf))).flat();
}

const boards = [
  ...SHARED_FOLDERS.flatMap((folder) => boardsIn(folder)),
  ...(await chipBoardsIn(join(root, 'packages'))),
];

/** It only joins up blocks that other boards have, and failing each of its steps in turn would take long. */
const TOUR_BOARD = 'apps/demo-board/boards/devkit.dts';

export const mistakenBoards = boards.filter(({ name }) => basename(name).startsWith('mistake-'));
/** A block joins the lifecycle tests by being enabled on one of these. */
export const workingBoards = boards.filter(
  (board) => !mistakenBoards.includes(board) && board.name !== join(TOUR_BOARD),
);
