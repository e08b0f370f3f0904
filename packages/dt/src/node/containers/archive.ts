import { isBlob } from '../../blob/format.js';
import { DtError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { readEntries, type FolderEntry } from '../read-folder.js';
import type { Choice, Container } from './container.js';
import { modelOf } from './embedded-blobs.js';
import { tarEntries, type TarEntry } from './tar.js';

type Folder = Map<string, Folder | Uint8Array>;

const REMAKE = "make it with 'tar -czf tree.tar.gz -C /proc/device-tree .'";

/** A tar archive that has been read into memory. */
export interface Archive {
  readonly file: string;
  /** The contents of each plain file, by its path. */
  readonly files: ReadonlyMap<string, Uint8Array>;
}

/** The trees of a tar archive: copies of `/proc/device-tree`, and blobs. */
export function archiveContainer(bytes: Uint8Array, file: string, onArchive?: (archive: Archive) => void): Container {
  const entries = tarEntries(bytes, file);
  const choices = choicesIn(foldersOf(entries, file), [], file);
  const files = entries.filter(({ kind }) => kind === 'file');
  onArchive?.({ file, files: new Map(files.map(({ names, data }) => [names.join('/'), data])) });
  if (choices.length > 0) return { kind: 'a tar archive', choices };
  const onlyLink = entries.some(({ kind, names }) => kind === 'link' && names.at(-1) === 'device-tree');
  const problem = onlyLink ? 'only the link /proc/device-tree, and not the tree' : 'no blob and no /proc/device-tree';
  throw new DtError(`${file} is a tar archive that holds ${problem}: ${REMAKE}`);
}

function foldersOf(entries: readonly TarEntry[], file: string): Folder {
  const top: Folder = new Map();
  let folders = 0;
  for (const { names, kind, data } of entries) {
    if (names.length > LIMITS.nodeDepth)
      throw new DtError(`${file}: folders nest deeper than the limit of ${LIMITS.nodeDepth}`);
    let folder = top;
    for (const name of kind === 'folder' ? names : names.slice(0, -1)) {
      let inner = folder.get(name);
      if (!(inner instanceof Map)) {
        if (++folders > LIMITS.items) throw new DtError(`${file} has more folders than the limit of ${LIMITS.items}`);
        folder.set(name, (inner = new Map()));
      }
      folder = inner;
    }
    if (kind === 'file' && names.length > 0) folder.set(names.at(-1)!, data);
  }
  return top;
}

function choicesIn(folder: Folder, path: readonly string[], file: string): Choice[] {
  if (['compatible', '#address-cells'].some((name) => folder.get(name) instanceof Uint8Array)) {
    return [{ name: path.join('/') || '.', read: () => readEntries(file, listed(folder)) }];
  }
  return [...folder].flatMap(([name, inner]) => {
    if (inner instanceof Map) return choicesIn(inner, [...path, name], file);
    const read = () => inner;
    return isBlob(inner) ? { name: [...path, name].join('/'), detail: () => modelOf(read), read } : [];
  });
}

function listed(folder: Folder): FolderEntry[] {
  return [...folder].map(([name, inner]) =>
    inner instanceof Map ? { name, list: () => listed(inner) } : { name, read: () => inner },
  );
}
