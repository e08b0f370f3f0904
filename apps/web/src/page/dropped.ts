import type { InputFile } from '../messages.js';

const MOST_FILES = 2000;
const MOST_MIB = 256;

/** A file that has not been read yet, with its path inside what was dropped. */
export interface Dropped {
  readonly path: string;
  readonly file: File;
}

const tooMany = () => new Error(`That is more than ${MOST_FILES} files: drop only the board and what it includes.`);

async function* underHandle(folder: FileSystemDirectoryHandle, path: string): AsyncIterable<Dropped> {
  for await (const child of folder.values()) {
    if (child.kind === 'file') yield { path: `${path}/${child.name}`, file: await child.getFile() };
    else if (child.name !== '.git') yield* underHandle(child, `${path}/${child.name}`);
  }
}

async function* underEntry(entry: FileSystemEntry): AsyncIterable<Dropped> {
  if (entry.isFile) {
    const file = await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail));
    yield { path: entry.fullPath.slice(1), file };
  } else if (entry.name !== '.git') {
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const nextBatch = () => new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
    for (let batch; (batch = await nextBatch()).length > 0;) for (const child of batch) yield* underEntry(child);
  }
}

type Item = DataTransferItem & { getAsFileSystemHandle?(): Promise<FileSystemDirectoryHandle> };

/** Chromium cannot read entries in a page from disk, and has handles only there and over HTTPS. Others have no handles. */
async function filesOfItem(item: Item): Promise<Iterable<Dropped> | AsyncIterable<Dropped>> {
  const entry = item.webkitGetAsEntry();
  if (entry?.isDirectory) {
    const handle = await item.getAsFileSystemHandle?.();
    return handle ? underHandle(handle, entry.name) : underEntry(entry);
  }
  const file = item.getAsFile();
  return file ? [{ path: file.name, file }] : [];
}

export async function filesOfDrop({ items }: DataTransfer): Promise<Dropped[]> {
  const found: Dropped[] = [];
  // All at once, since the browser empties the list when the event's handler returns.
  for (const files of await Promise.all(Array.from(items, filesOfItem))) {
    for await (const file of files) if (found.push(file) > MOST_FILES) throw tooMany();
  }
  return found;
}

export const filesOfPicker = ({ files }: HTMLInputElement): Dropped[] =>
  Array.from(files ?? [], (file) => ({ path: file.webkitRelativePath || file.name, file })).filter(
    ({ path }) => !path.includes('/.git/'),
  );

/** In the order of their names, since a browser's own order is arbitrary. */
export async function readAll(dropped: readonly Dropped[]): Promise<InputFile[]> {
  if (dropped.length > MOST_FILES) throw tooMany();
  if (dropped.reduce((sum, { file }) => sum + file.size, 0) > MOST_MIB << 20) {
    throw new Error(`That is more than ${MOST_MIB} MiB: drop only the board and what it includes.`);
  }
  const sorted = dropped.toSorted((one, other) => one.path.localeCompare(other.path, 'en', { numeric: true }));
  return Promise.all(
    sorted.map(async ({ path, file }) => ({ path, contents: new Uint8Array(await file.arrayBuffer()) })),
  );
}
