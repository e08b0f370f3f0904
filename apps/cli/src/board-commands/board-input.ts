import type { BootOptions } from '@sdk/board';
import { DtError, type CompileCache, type DeviceTree, type FileLoader } from '@sdk/dt';
import { diskLoader, readTextFile } from '@sdk/dt/node';
import { readTree, type Say } from '../tree-commands/read-tree.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import { refuseIfNotBoard, refuseIfPinTableSource } from './not-a-board.js';
import { pluginOptionsFrom, type PluginFlags } from './plugins.js';

export interface BoardInput extends TreeFlags, PluginFlags {
  readonly wiring?: string;
  readonly boardId?: string[];
  readonly odmdata?: string;
  readonly pinmux?: string;
  /** Reads every file of the board in place of `diskLoader`, as from an editor's buffers. */
  readonly loader?: FileLoader;
  /** Takes warnings and notes in place of standard error. */
  readonly say?: Say;
}

/** Reads a whole board, and refuses anything else. */
function loadBoardTree(file: string, flags: BoardInput, cache?: CompileCache): DeviceTree {
  let tree: DeviceTree;
  try {
    const { loader, say } = flags;
    tree = readTree(file, { ...treeOptionsFrom(flags), keepPhandles: true, openFit: true, cache, loader }, say);
  } catch (error) {
    if (error instanceof DtError) refuseIfPinTableSource(file);
    throw error;
  }
  refuseIfNotBoard(tree, file);
  return tree;
}

/** All that is flashed: the tree, and what acts before Linux. */
export function loadBoard(file: string, flags: BoardInput, cache?: CompileCache) {
  const { boardId: boardIds, odmdata, pinmux, include: includePaths, loader = diskLoader } = flags;
  const firmware: BootOptions['firmware'] = {
    boardIds,
    odmdata: odmdata === undefined ? undefined : { value: odmdata },
    pinTable: pinmux === undefined ? undefined : { file: pinmux, loader, includePaths },
  };
  return { tree: loadBoardTree(file, flags, cache), firmware };
}

export async function bootOptionsFrom(flags: BoardInput): Promise<Pick<BootOptions, 'plugins' | 'wiring'>> {
  const { plugins } = await pluginOptionsFrom(flags);
  if (flags.wiring === undefined) return { plugins };
  // The YAML reader and the validator are loaded only for a run that needs them.
  const { parseWiring } = await import('@sdk/board/wiring');
  return { plugins, wiring: parseWiring(readTextFile(flags.wiring, 'wiring file'), flags.wiring) };
}
