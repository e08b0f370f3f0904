import { readdirSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import type { FileLoader } from '@sdk/dt';
import { diskLoader, readTextFile } from '@sdk/dt/node';
import type { Files } from '@sdk/run';

/** Looking around must not fail where reading the user's own file would not. */
function ifPossible<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

const disk: Files = {
  ...diskLoader,
  readText: readTextFile,
  kindOf(path) {
    const status = ifPossible(() => statSync(path, { throwIfNoEntry: false }));
    return status?.isFile() ? 'file' : status?.isDirectory() ? 'folder' : undefined;
  },
  list: (folder) => ifPossible(() => readdirSync(folder).sort()) ?? [],
  join,
  foldersAbove(path) {
    const folders = [];
    for (let at = resolve(path); at !== dirname(at);) folders.push((at = dirname(at)));
    return isAbsolute(path) ? folders : folders.map((folder) => relative('.', folder) || '.');
  },
};

/** The disk, where a loader may have other contents for a file, as an editor has. */
export const diskUnder = (loader: FileLoader = diskLoader): Files => ({
  ...disk,
  read: (path) => loader.read(path),
  readText(path, what) {
    const contents = loader === diskLoader ? undefined : loader.read(path);
    if (contents === undefined) return readTextFile(path, what);
    return (typeof contents === 'string' ? contents : new TextDecoder().decode(contents)).replace(/\r\n?/g, '\n');
  },
});
