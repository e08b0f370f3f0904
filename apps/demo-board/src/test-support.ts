import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadTree } from '@sdk/dt/node';

const folder = join(import.meta.dirname, '../boards');

export const loadBoard = (name: string) => loadTree(join(folder, name));

const boards = readdirSync(folder).filter((name) => name.endsWith('.dts'));

export const mistakenBoards = boards.filter((name) => name.startsWith('mistake-'));
/** A block joins the lifecycle tests by being enabled on one of these. */
export const workingBoards = boards.filter((name) => !mistakenBoards.includes(name));
