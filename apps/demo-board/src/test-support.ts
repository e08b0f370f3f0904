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

/** With those of the integration tests, which have the blocks that the demo's boards lack. */
export const workingBoards = ['.', '../../../tests/boards'].flatMap((other) =>
  readdirSync(boardFile(other))
    .filter((name) => name.endsWith('.dts') && !name.startsWith('mistake-') && name !== 'devkit.dts')
    .map((name) => join(other, name)),
);
