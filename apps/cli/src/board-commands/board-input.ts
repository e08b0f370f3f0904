import type { BootOptions } from '@sdk/board';
import { DtError, type CompileCache, type DeviceTree } from '@sdk/dt';
import { loadTree, readTextFile } from '@sdk/dt/node';
import { stderr } from '../output.js';
import { warningsOf } from '../tree-commands/compile-to-folder.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import { pluginOptionsFrom, type PluginFlags } from './plugins.js';

export interface BoardInput extends TreeFlags, PluginFlags {
  readonly wiring?: string;
}

/** Reads a whole board. An overlay by itself is not one, and booting it would report nothing wrong. */
export function loadBoardTree(file: string, flags: BoardInput, cache?: CompileCache): DeviceTree {
  const tree = loadTree(file, { ...treeOptionsFrom(flags), keepPhandles: true, cache });
  for (const warning of warningsOf(tree)) stderr.writeLine(warning);
  if (tree.isOverlay) throw new DtError(`${file} is an overlay: name its board, and pass this with --overlay`);
  return tree;
}

export async function bootOptionsFrom(flags: BoardInput): Promise<Pick<BootOptions, 'plugins' | 'wiring'>> {
  const { plugins } = await pluginOptionsFrom(flags);
  if (flags.wiring === undefined) return { plugins };
  // The YAML reader and the validator are loaded only for a run that needs them.
  const { parseWiring } = await import('@sdk/board/wiring');
  return { plugins, wiring: parseWiring(readTextFile(flags.wiring, 'wiring file'), flags.wiring) };
}
