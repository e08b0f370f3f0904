import {
  applyOverlay,
  DtError,
  formatDiagnostic,
  printable,
  type DeviceTree,
  type Diagnostic,
  type SourceLocation,
} from '@sdk/dt';
import { loadTree, readBytes, type Archive, type LoadOptions } from '@sdk/dt/node';
import type { ConfigFile } from '@sdk/kconfig';
import type { BoardFiles, BoardLog, BootEntry, FileRequest, Flashed, Plugin } from '@sdk/run';
import type { Firmware } from '@sdk/sim';
import { COMMON } from '../built-ins/common.js';
import { ownPlugins, type PluginOptions } from '../plugin-options.js';
import { diskUnder } from './disk.js';
import { refuseIfNotBoard, refuseIfPinTableSource } from './not-a-board.js';

/** How to read a board. Its `firmware` overrides what a configuration says, and its `overlays` come after those. */
export interface FlashedOptions extends Omit<LoadOptions, 'apply'>, PluginOptions {
  readonly firmware?: Firmware;
  /** The path of the kernel's configuration, in place of one that comes with the file. */
  readonly config?: string;
  /** In place of those that come with the file. */
  readonly logs?: readonly BoardLog[];
  /** Is given each warning, ready to print. */
  readonly onWarning?: (warning: string) => void;
}

/** What to give `boot`. */
export interface FlashedBoard {
  /** Without the overlays that are left to the bootloader, which are in `firmware`. */
  readonly tree: DeviceTree;
  readonly firmware: Flashed;
  /** Those that `onWarning` was given, with their places. */
  readonly warnings: readonly Diagnostic[];
  /** What the real board printed, if that is known. */
  readonly logs?: readonly BoardLog[];
}

async function filesOf(file: string, plugins: readonly Plugin[], request: FileRequest): Promise<BoardFiles> {
  for (const plugin of plugins) {
    const found = await plugin.filesOf?.(file, request);
    if (found) return found;
  }
  return { tree: file };
}

async function checksOf(config: ConfigFile, entry: BootEntry | undefined): Promise<Plugin> {
  const [{ checkConfig }, { unpackConfig }] = await Promise.all([import('@sdk/kconfig'), import('@sdk/kconfig/node')]);
  return checkConfig(unpackConfig(config), entry);
}

async function readFlashed(file: string, options: FlashedOptions): Promise<FlashedBoard> {
  const { firmware: given = {}, select, overlays = [], onNote, onWarning } = options;
  const plugins = [...ownPlugins(options), ...COMMON];
  const files = diskUnder(options.loader);
  const lineOnDisk = ({ file, line }: SourceLocation) => files.readText(file, 'file').split('\n')[line - 1];
  const request = { files, firmware: given, overlays, select };
  const found = await filesOf(file, plugins, request);
  const { firmware = given } = found;
  for (const { role, file } of firmware.files ?? []) onNote?.(printable(`${role.replaceAll('-', ' ')}: ${file}`));
  for (const note of found.notes ?? []) onNote?.(printable(note));
  for (const warning of found.warnings ?? []) onWarning?.(formatDiagnostic(warning, 'warning', lineOnDisk));

  const includePaths = [...(options.includePaths ?? []), ...(found.includePaths ?? [])];
  for (const overlay of overlays) includePaths.push(...((await filesOf(overlay, plugins, request)).includePaths ?? []));

  const left: DeviceTree[] = [];
  let archive: Archive | undefined;
  const tree = loadTree(found.tree, {
    keepPhandles: true,
    openFit: true,
    ...options,
    select: found.tree === file ? select : undefined,
    includePaths,
    defines: { ...found.defines, ...options.defines },
    overlays: [...(found.overlays ?? []), ...overlays],
    onArchive: (opened) => void (archive ??= opened),
    apply(base, overlay, how) {
      const isLeft = !how?.parameters && plugins.some((plugin) => plugin.bootloaderOf?.(base));
      if (!isLeft) return applyOverlay(base, overlay, how);
      left.push(overlay);
      return base;
    },
  });
  for (const each of [tree, ...left]) {
    for (const warning of each.warnings) onWarning?.(formatDiagnostic(warning, 'warning', (at) => each.sourceLine(at)));
  }
  const warnings = [found, tree, ...left].flatMap((each) => each.warnings ?? []);

  const collected = archive && (await import('./collected.js')).readCollected(archive, onNote);
  const config =
    options.config === undefined
      ? collected?.config
      : { name: options.config, content: readBytes(options.config, "kernel's configuration") };
  const kernelConfig = config && (await checksOf(config, found.entry ?? collected?.entry));
  return {
    tree,
    firmware: {
      ...firmware,
      ...(collected?.pinTable && { pinTable: firmware.pinTable ?? collected.pinTable }),
      overlays: [...(firmware.overlays ?? []), ...left],
      ...(kernelConfig && { kernelConfig }),
    },
    warnings,
    logs: options.logs ?? found.logs ?? collected?.logs,
  };
}

/**
 * Reads all that a board boots with, from a tree, or from a file that a plug-in knows, such as a flash configuration.
 * @throws DtError if anything is unreadable or malformed, or if the tree is not a whole board.
 */
export async function loadFlashed(file: string, options: FlashedOptions = {}): Promise<FlashedBoard> {
  const board = await readFlashed(file, options).catch((error: unknown) => {
    if (error instanceof DtError) refuseIfPinTableSource(file);
    throw error;
  });
  refuseIfNotBoard(board.tree, file, options.onNote);
  return board;
}
