import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { isFolder } from './read-file.js';

/** The include folder of the Linux source tree that holds a file or folder; relative if `path` is. */
export function linuxIncludePaths(path: string): string[] {
  for (let folder = resolve(path); ; folder = dirname(folder)) {
    const found = includeFolderOf(folder);
    if (found) return [isAbsolute(path) ? found : relative('.', found) || '.'];
    if (folder === dirname(folder)) return [];
  }
}

function includeFolderOf(root: string): string | undefined {
  const prefixes = join(root, 'scripts/dtc/include-prefixes');
  if (isFolder(join(prefixes, 'dt-bindings'))) return prefixes;
  // Old kernels, and copies that lost their symbolic links, have only this.
  const isKernel = isFolder(join(root, 'include/dt-bindings')) && isFolder(join(root, 'arch'));
  return isKernel ? join(root, 'include') : undefined;
}
