import { basename } from 'pathe';
import { disk } from '#disk';

const descriptors = new Map<number, { readonly bytes: Uint8Array; position: number }>();
let lastDescriptor = 2;

const missing = () => Object.assign(new Error('ENOENT'), { code: 'ENOENT', errno: -2 });

const statusOf = (bytes?: Uint8Array) => ({
  size: bytes?.length ?? 0,
  isFile: () => bytes !== undefined,
  isDirectory: () => bytes === undefined,
});

function opened(descriptor: number) {
  const file = descriptors.get(descriptor);
  if (!file) throw missing();
  return file;
}

export const existsSync = (path: string) => (disk.file(path) ?? disk.folder(path)) !== undefined;

export function statSync(path: string, { throwIfNoEntry = true } = {}) {
  if (existsSync(path)) return statusOf(disk.file(path));
  if (throwIfNoEntry) throw missing();
  return undefined;
}

export function openSync(path: string): number {
  const bytes = disk.file(path);
  if (!bytes) throw missing();
  descriptors.set(++lastDescriptor, { bytes, position: 0 });
  return lastDescriptor;
}

export const fstatSync = (descriptor: number) => statusOf(opened(descriptor).bytes);

export function readSync(descriptor: number, into: Uint8Array, offset: number, length: number, from: number | null) {
  const file = opened(descriptor);
  const start = from ?? file.position;
  const piece = file.bytes.subarray(start, start + length);
  into.set(piece, offset);
  if (from === null) file.position += piece.length;
  return piece.length;
}

export const closeSync = (descriptor: number) => void descriptors.delete(descriptor);

function pathsIn(folder: string): string[] {
  const paths = disk.folder(folder);
  if (!paths) throw missing();
  return [...paths];
}

export const readdirSync = (folder: string) => pathsIn(folder).map((path) => basename(path));

export function opendirSync(folder: string) {
  const entries = pathsIn(folder).map((path) => ({ name: basename(path), ...statusOf(disk.file(path)) }));
  return { readSync: () => entries.shift(), closeSync() {} };
}
