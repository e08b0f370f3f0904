import { dirname } from 'node:path';
import { isBlob } from '../blob/format.js';
import { readBlob } from '../blob/read-blob.js';
import { compile, type CompileOptions } from '../compile.js';
import { DtError } from '../errors.js';
import { applyOverlay, type OverlayOptions } from '../overlay/apply-overlay.js';
import { CompileCache } from '../source/cache.js';
import type { DeviceTree } from '../tree/device-tree.js';
import { linuxIncludePaths } from './linux-includes.js';
import { diskLoader, readFile, readStandardInput, STANDARD_INPUT, statusOf } from './read-file.js';
import { readFolder } from './read-folder.js';

export interface LoadOptions extends Omit<CompileOptions, 'file' | 'loader'>, OverlayOptions {
  /** Paths of overlays, source or blob, to apply in this order. All source is then compiled with symbols. */
  overlays?: readonly string[];
}

/**
 * Reads a tree from source or a blob (told apart by content), from a folder like `/proc/device-tree`, or, for `-`,
 * from standard input. For a file inside a Linux source tree, the kernel's include folder is searched last.
 * @throws DtError if anything is unreadable or malformed.
 */
export function loadTree(path: string, options: LoadOptions = {}): DeviceTree {
  const { overlays = [], cache = new CompileCache() } = options;
  const symbols = overlays.length > 0 || options.symbols;
  const kernelFor = (file: string) => cache.rememberFolder(file === '-' ? '.' : dirname(file), linuxIncludePaths);

  const load = (file: string): DeviceTree => {
    const status = file === '-' ? undefined : statusOf(file);
    if (status?.isDirectory()) return readFolder(file);
    const name = file === '-' ? STANDARD_INPUT : file;
    const bytes = file === '-' ? readStandardInput() : readFile(file, status);
    if (isBlob(bytes)) return readBlob(bytes, { file: name });
    refuseOtherBinary(bytes, name);
    // An overlay kept outside the kernel still wants the headers of its base.
    const includePaths = [...new Set([...(options.includePaths ?? []), ...kernelFor(file), ...kernelFor(path)])];
    return compile(bytes, { file: name, defines: options.defines, includePaths, loader: diskLoader, symbols, cache });
  };
  return overlays.reduce((tree, overlay) => applyOverlay(tree, load(overlay), options), load(path));
}

function refuseOtherBinary(bytes: Uint8Array, name: string): void {
  const head = Buffer.from(bytes.subarray(0, 512));
  if (head[0] === 0x1f && head[1] === 0x8b)
    throw new DtError(`${name}: the file is compressed with gzip; unpack it first`);
  // UTF-16 has zero bytes too, but never three together.
  if (head.includes('\0\0\0')) {
    throw new DtError(
      `${name}: this is neither source nor a device tree blob, which starts with the bytes d0 0d fe ed`,
    );
  }
}
