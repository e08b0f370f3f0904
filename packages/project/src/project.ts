import { closestName, type SourceLocation } from '@sdk/dt';
import { parseYamlFile } from '@sdk/wiring/file';
import type * as z from 'zod/mini';
import { boardSchema, PROJECT_VERSION, projectSchema } from './schema.js';

/** How to read one board. Each setting is the command's flag of the same name. */
export interface BoardSettings {
  readonly include?: string[];
  readonly define?: string[];
  readonly overlay?: string[];
  readonly wiring?: string;
  readonly select?: string;
  readonly boardId?: string[];
  readonly odmdata?: string;
  readonly pinmux?: string;
  readonly config?: string;
}

/** One board of a project. */
export interface ProjectBoard {
  readonly tree: string;
  /** The tree's path, then `#` and the board's own name if it has one. No two boards share it. */
  readonly name: string;
  /** Its own, and those that the project gives every board. */
  readonly settings: BoardSettings;
  /** Where the project lists it. */
  readonly location: SourceLocation;
}

/** What a `bringup.yaml` says. */
export interface Project {
  readonly boards: readonly ProjectBoard[];
  /** What every board gets, and so also a tree that is not listed. */
  readonly settings: BoardSettings;
  /** Findings that are switched off. */
  readonly disable: readonly { readonly id: string; readonly location: SourceLocation }[];
}

/** The folder of a project's file, from which its paths start. */
export interface ProjectFolder {
  resolve(path: string): string;
  /** The files that match a pattern, as `resolve` would name them. */
  match(pattern: string): string[];
}

type BoardData = z.infer<typeof boardSchema>;

const listOf = <Item>(value: Item | Item[] = []): Item[] => (Array.isArray(value) ? value : [value]);
const withSlashes = (path: string) => path.replaceAll('\\', '/');

function hintForKey(key: string, path: readonly PropertyKey[]): string {
  if (/^plug-?ins?$/i.test(key)) return 'this file cannot load code: give --plugin to the command';
  const keys = Object.keys((path.length === 0 ? projectSchema : boardSchema).shape);
  if (key in boardSchema.shape) return 'it belongs to one board, beside its "tree"';
  const near = closestName(key, keys);
  return near ? `did you mean ${near}?` : `the keys are ${keys.join(', ')}`;
}

/** Reads a `bringup.yaml`. Throws a DtError with the line of each mistake, and what to write instead. */
export function parseProject(source: string, file: string, folder: ProjectFolder): Project {
  const format = { noun: 'a project file', version: PROJECT_VERSION, schema: projectSchema, hintForKey };
  const { data, locate, errorFor } = parseYamlFile(source, file, format);
  const resolve = (path: string) => folder.resolve(withSlashes(path));

  const settingsOf = (board: Partial<BoardData>): BoardSettings => ({
    include: [...listOf(board.include), ...listOf(data.include)].map(resolve),
    define: [...listOf(data.define), ...listOf(board.define)],
    overlay: listOf(board.overlay).map(resolve),
    wiring: board.wiring && resolve(board.wiring),
    select: board.select?.toString(),
    boardId: board['board-id'] === undefined ? undefined : listOf(board['board-id']).map(String),
    // YAML has already read 0x9190000 as a number.
    odmdata: typeof board.odmdata === 'number' ? `0x${board.odmdata.toString(16)}` : board.odmdata,
    pinmux: board.pinmux && resolve(board.pinmux),
    config: board.config && resolve(board.config),
  });

  const matched = new Map<string, ProjectBoard>();
  const named = new Map<string, ProjectBoard>();
  for (const [index, entry] of (data.boards ?? []).entries()) {
    const board: BoardData = typeof entry === 'string' ? { tree: entry } : entry;
    const path = typeof entry === 'string' ? ['boards', index] : ['boards', index, 'tree'];
    const isPattern = board.tree.includes('*');
    const trees = isPattern ? folder.match(withSlashes(board.tree)) : [resolve(board.tree)];
    if (trees.length === 0) throw errorFor([{ path, message: `no file matches ${board.tree}` }]);

    const listing = { settings: settingsOf(board), location: locate({ path }) };
    const boards = isPattern ? matched : named;
    for (const tree of trees) {
      const name = board.name === undefined ? tree : `${tree}#${board.name}`;
      const first = boards.get(name)?.location.line;
      if (first !== undefined) {
        const hint = 'to check one tree in two ways, give each its own "name"';
        throw errorFor([{ path, message: `${name} is already listed on line ${first}`, hint }]);
      }
      boards.set(name, { tree, name, ...listing });
    }
  }
  // A tree that has an entry of its own is left out of the patterns.
  const boards = [...new Map([...matched, ...named]).values()];
  return {
    boards: boards.sort((one, other) => one.location.line - other.location.line),
    settings: settingsOf({}),
    disable: listOf(data.disable).map((id, index) => ({ id, location: locate({ path: ['disable', index] }) })),
  };
}
