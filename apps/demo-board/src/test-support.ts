import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';

const folder = join(import.meta.dirname, '../boards');

export const boardFile = (name: string) => join(folder, name);
export const loadBoard = (name: string) => loadTree(boardFile(name));

/** A board as a user's own file would include and then edit it. */
export const editedBoard = (name: string, edit: string) =>
  compile(`#include "${name}"\n${edit}`, {
    file: boardFile('edited.dts'),
    loader: { read: (path) => (existsSync(path) ? readFileSync(path) : undefined) },
  });

const boards = readdirSync(folder).filter((name) => name.endsWith('.dts'));

/** It only joins up blocks that other boards have, and failing each of its steps in turn would take long. */
const TOUR_BOARD = 'devkit.dts';

export const mistakenBoards = boards.filter((name) => name.startsWith('mistake-'));
/** A block joins the lifecycle tests by being enabled on one of these. */
export const workingBoards = boards.filter((name) => !mistakenBoards.includes(name) && name !== TOUR_BOARD);
