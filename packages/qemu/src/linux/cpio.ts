import { alignUp } from './layout.js';

const DIRECTORY = 0o040755;
const PROGRAM = 0o100755;

function entry(path: string, mode: number, data: Uint8Array = new Uint8Array()): Uint8Array[] {
  const name = Buffer.from(`${path}\0`);
  const fields = [0, mode, 0, 0, 1, 0, data.length, 0, 0, 0, 0, name.length, 0];
  const header = Buffer.from(`070701${fields.map((field) => field.toString(16).padStart(8, '0')).join('')}`);
  const padded = (bytes: Uint8Array) => Buffer.concat([bytes], alignUp(bytes.length, 4));
  return [padded(Buffer.concat([header, name])), padded(data)];
}

/** An initramfs of these files, by absolute path, and the folders that they are in. Every file is executable. */
export function cpio(files: Readonly<Record<string, Uint8Array>>): Buffer {
  const folders = new Set<string>();
  const entries = Object.entries(files).flatMap(([path, data]) => {
    const names = path.split('/').filter(Boolean);
    for (let depth = 1; depth < names.length; depth++) folders.add(names.slice(0, depth).join('/'));
    return entry(names.join('/'), PROGRAM, data);
  });
  const folderEntries = [...folders].flatMap((folder) => entry(folder, DIRECTORY));
  return Buffer.concat([...folderEntries, ...entries, ...entry('TRAILER!!!', 0)]);
}
