import type { BootOptions } from '@sdk/board';
import { loadFlashed, type FlashedBoard } from '@sdk/board/node';
import type { CompileCache, FileLoader } from '@sdk/dt';
import { diskLoader, readTextFile } from '@sdk/dt/node';
import { onStandardError, type Say } from '../tree-commands/read-tree.js';
import { treeOptionsFrom, type TreeFlags } from '../tree-options.js';
import { logsFrom, type DmesgFlags } from './dmesg.js';
import { pluginOptionsFrom, type PluginFlags } from './plugins.js';

export interface BoardInput extends TreeFlags, PluginFlags, DmesgFlags {
  readonly wiring?: string;
  readonly boardId?: string[];
  readonly odmdata?: string;
  readonly pinmux?: string;
  readonly config?: string;
  /** Reads every file of the board in place of `diskLoader`, as from an editor's buffers. */
  readonly loader?: FileLoader;
  /** Takes warnings and notes in place of standard error. */
  readonly say?: Say;
}

function firmwareFrom(flags: BoardInput): BootOptions['firmware'] {
  const { boardId: boardIds, odmdata, pinmux, include: includePaths, loader = diskLoader } = flags;
  return {
    boardIds,
    odmdata: odmdata === undefined ? undefined : { value: odmdata },
    pinTable: pinmux === undefined ? undefined : { file: pinmux, loader, includePaths },
  };
}

/** Reads all that is flashed: the tree, and what acts before Linux. Anything but a whole board is refused. */
export async function loadBoard(file: string, flags: BoardInput, cache?: CompileCache): Promise<FlashedBoard> {
  const options = { ...treeOptionsFrom(flags), ...(await pluginOptionsFrom(flags)), firmware: firmwareFrom(flags) };
  const { loader, config, say = onStandardError } = flags;
  return loadFlashed(file, {
    ...options,
    cache,
    loader,
    config,
    logs: logsFrom(flags),
    onNote: (note) => say(`note: ${note}`),
    onWarning: say,
  });
}

export async function bootOptionsFrom(flags: BoardInput): Promise<Pick<BootOptions, 'plugins' | 'wiring'>> {
  const { plugins } = await pluginOptionsFrom(flags);
  if (flags.wiring === undefined) return { plugins };
  // The YAML reader and the validator are loaded only for a run that needs them.
  const { parseWiring } = await import('@sdk/board/wiring');
  return { plugins, wiring: parseWiring(readTextFile(flags.wiring, 'wiring file'), flags.wiring) };
}
