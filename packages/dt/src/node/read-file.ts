import { closeSync, fstatSync, openSync, readSync, statSync, type Stats } from 'node:fs';
import { isBlob } from '../blob/format.js';
import { DtError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { FileLoader } from '../source/cache.js';
import { errorCode, fileError } from './file-errors.js';
import { announceRead } from './watch-reads.js';

export const STANDARD_INPUT = '<stdin>';

/** Reads a file, or a pipe or device up to the limit on size. */
export function readFile(path: string, status?: Stats, action = 'read'): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    announceRead(path);
    return readAll(descriptor, path, status);
  } catch (error) {
    throw fileError(action, path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/**
 * Reads a file or a pipe of up to 64 MiB. `what` names the kind of file in an error.
 * @throws DtError if it cannot be read.
 */
export const readBytes = (path: string, what = 'file'): Uint8Array => readFile(path, undefined, `read the ${what}`);

export function readStandardInput(): Uint8Array {
  try {
    announceRead('-');
    return readAll(0, STANDARD_INPUT);
  } catch (error) {
    throw fileError('read', STANDARD_INPUT, error);
  }
}

/**
 * A file of any size, or standard input for `-`, in pieces. It is opened when the first is asked for.
 * @throws DtError, which calls the file `what`, if it cannot be read.
 */
export function* readInPieces(path: string, what = 'file'): Iterable<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = path === '-' ? 0 : openSync(path, 'r');
    announceRead(path);
    for (;;) {
      const buffer = Buffer.allocUnsafe(1 << 16);
      const count = readSome(descriptor, buffer, 0);
      if (count === 0) return;
      yield buffer.subarray(0, count);
    }
  } catch (error) {
    throw fileError(`read the ${what}`, path === '-' ? STANDARD_INPUT : path, error);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}

/** Only plain files are included: opening a pipe could wait for ever. */
export const diskLoader: FileLoader = {
  read(path) {
    const status = statusOf(path);
    return status?.isFile() ? readFile(path, status) : undefined;
  },
  modified: (path) => statusOf(path)?.mtime,
};

export const isFolder = (path: string) => statusOf(path)?.isDirectory() === true;

export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === 'EACCES') throw fileError('read', path, error);
    return undefined;
  }
}

function readAll(descriptor: number, name: string, status = fstatSync(descriptor)): Uint8Array {
  const { size } = status;
  const limit = size > LIMITS.fileBytes && startsLikeBlob(descriptor) ? LIMITS.imageBytes : LIMITS.fileBytes;
  const tooLarge = () => new DtError(`${name}: the file is larger than the limit of ${limit >> 20} MiB`);
  if (size > limit) throw tooLarge();
  let buffer = Buffer.allocUnsafe(size + 1024);
  let length = 0;
  for (let count; (count = readSome(descriptor, buffer, length)) > 0;) {
    if ((length += count) > limit) throw tooLarge();
    if (length === size && status.isFile()) break;
    if (length === buffer.length) buffer = Buffer.concat([buffer], length * 2);
  }
  return buffer.subarray(0, length);
}

/** Only a FIT image has a reason to be so large, and it starts like a blob. */
function startsLikeBlob(descriptor: number): boolean {
  const head = new Uint8Array(4);
  readSync(descriptor, head, 0, head.length, 0);
  return isBlob(head);
}

function readSome(descriptor: number, buffer: Buffer, at: number): number {
  for (;;) {
    try {
      return readSync(descriptor, buffer, at, buffer.length - at, null);
    } catch (error) {
      if (errorCode(error) === 'EOF') return 0;
      if (errorCode(error) !== 'EAGAIN') throw error;
      // A pipe that someone left non-blocking has nothing yet.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
