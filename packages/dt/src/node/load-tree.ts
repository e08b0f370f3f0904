import { dirname } from 'node:path';
import { encodeText } from '../bytes.js';
import { compile, type CompileOptions } from '../compile.js';
import { applyOverlay, type OverlayOptions } from '../overlay/apply-overlay.js';
import { printable } from '../printable.js';
import { CompileCache, type FileLoader } from '../source/cache.js';
import type { DeviceTree } from '../tree/device-tree.js';
import type { Archive } from './containers/archive.js';
import { linuxIncludePaths } from './linux-includes.js';
import { diskLoader, readFile, readStandardInput, STANDARD_INPUT, statusOf } from './read-file.js';
import { readFolder } from './read-folder.js';
import { Unpacker } from './unpacker.js';

/** How to read a tree from a file, and which overlays to apply. */
export interface LoadOptions
  extends Omit<CompileOptions, 'file' | 'loader'>, Omit<OverlayOptions, 'parameters' | 'fragments'> {
  /** Reads the tree, its overlays and their includes in place of `diskLoader`, as from an editor's buffers. */
  loader?: FileLoader;
  /**
   * Paths of overlays, source or blob, to apply in this order. All source is then compiled with symbols.
   * Parameters follow a path after commas, as in `dwc2.dtbo,dr_mode=host`.
   */
  overlays?: readonly string[];
  /**
   * Which tree to take, by name or by number from 0, from the first file that holds several.
   * A path may also end in `#` and its own selection.
   */
  select?: string;
  /** Takes a FIT image's default tree if none is selected. Otherwise the result is the image's own structure. */
  openFit?: boolean;
  /** Keeps a folder's entries in the order of the file system, like `dtc -I fs`. Otherwise they are sorted. */
  folderOrder?: boolean;
  /** Is called in place of `applyOverlay`, for each overlay that has been read. */
  apply?: typeof applyOverlay;
  /** Is given the tar archive that the tree, and not an overlay, is taken from. */
  onArchive?: (archive: Archive) => void;
  /** Is told which tree of several was taken, and what was skipped to reach it. */
  onNote?: (note: string) => void;
}

/**
 * Reads a tree from source, a blob or a container of blobs (told apart by content), from a folder like
 * `/proc/device-tree`, or, for `-`, from standard input. For a file inside a Linux source tree, the kernel's include
 * folder is searched last.
 * @throws DtError if anything is unreadable or malformed.
 */
export function loadTree(path: string, options: LoadOptions = {}): DeviceTree {
  const {
    overlays = [],
    cache = new CompileCache(),
    defines,
    keepPhandles,
    onNote,
    loader,
    apply = applyOverlay,
  } = options;
  const symbols = overlays.length > 0 || options.symbols;
  const openFit = overlays.length > 0 || options.openFit === true;
  const kernelFor = (file: string) => cache.rememberFolder(file === '-' ? '.' : dirname(file), linuxIncludePaths);
  let { select } = options;

  const load = (argument: string): DeviceTree => {
    const [file, ownSelection] = splitPath(argument, '#');
    const status = file === '-' ? undefined : statusOf(file);
    if (status?.isDirectory()) return readFolder(file, options.folderOrder);

    const compileSource = (source: Uint8Array, name: string) => {
      // An overlay kept outside the kernel still wants the headers of its base.
      const includePaths = [...(options.includePaths ?? []), ...kernelFor(file), ...kernelFor(path)];
      return compile(source, { file: name, defines, includePaths, loader: loader ?? diskLoader, symbols, cache });
    };
    const unpacker = new Unpacker({
      select: ownSelection ?? select,
      openFit,
      keepPhandles,
      onNote,
      onArchive: argument === path ? options.onArchive : undefined,
      compile: compileSource,
    });
    const read = () => {
      const contents = loader?.read(file) ?? readFile(file, status);
      return typeof contents === 'string' ? encodeText(contents) : contents;
    };
    const tree = file === '-' ? unpacker.open(readStandardInput(), STANDARD_INPUT) : unpacker.open(read(), file);
    if (ownSelection === undefined) select = unpacker.selection;
    else noteUnused(file, unpacker.selection);
    return tree;
  };
  const noteUnused = (file: string, selection: string | undefined) => {
    if (selection !== undefined) onNote?.(printable(`${file} holds one tree, so '${selection}' selects nothing in it`));
  };

  const tree = overlays.reduce((base, overlay) => {
    const [file, parameters] = splitPath(overlay, ',');
    return apply(base, load(file), { keepPhandles, parameters: parameters?.split(',').filter(Boolean) });
  }, load(path));
  noteUnused(path, select);
  return tree;
}

/** Cuts what follows a separator off a path, unless the separator is part of the name of a file that exists. */
function splitPath(argument: string, separator: ',' | '#'): [path: string, rest?: string] {
  if (!argument.includes(separator) || statusOf(argument)) return [argument];
  const exists = (path: string) =>
    statusOf(separator === ',' ? splitPath(path, '#')[0] : path)?.isDirectory() === false;
  for (let at = argument.indexOf(separator); at >= 0; at = argument.indexOf(separator, at + 1)) {
    if (exists(argument.slice(0, at))) return [argument.slice(0, at), argument.slice(at + 1)];
  }
  return [argument];
}
