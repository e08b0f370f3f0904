import { DtError, type CompileCache, type DeviceTree } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';

export type BoardInput = TreeFlags;

/** Reads a whole board. An overlay by itself is not one, and booting it would report nothing wrong. */
export function loadBoardTree(file: string, flags: BoardInput, cache?: CompileCache): DeviceTree {
  const tree = loadTree(file, { ...treeOptionsFrom(flags), cache });
  if (tree.isOverlay) throw new DtError(`${file} is an overlay: name its board, and pass this with --overlay`);
  return tree;
}
