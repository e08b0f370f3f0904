import type { BootOptions } from '@sdk/board';
import { DtError, type CompileCache, type DeviceTree } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';

export interface BoardInput extends TreeFlags {
  readonly wiring?: string;
}

/** The YAML reader and the validator are loaded only for a run that has a wiring file. */
export async function loadWiring({ wiring }: BoardInput): Promise<BootOptions['wiring']> {
  return wiring === undefined ? undefined : (await import('./read-wiring.js')).readWiring(wiring);
}

/** Reads a whole board. An overlay by itself is not one, and booting it would report nothing wrong. */
export function loadBoardTree(file: string, flags: BoardInput, cache?: CompileCache): DeviceTree {
  const tree = loadTree(file, { ...treeOptionsFrom(flags), cache });
  if (tree.isOverlay) throw new DtError(`${file} is an overlay: name its board, and pass this with --overlay`);
  return tree;
}
