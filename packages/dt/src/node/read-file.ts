import { closeSync, fstatSync, openSync, readSync, statSync, type Stats } from 'node:fs';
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

export function readStandardInput(): Uint8Array {
  try {
    announceRead('-');
    return readAll(0, STANDARD_INPUT);
  } catch (error) {
    throw fileError('read', STANDARD_INPUT, error);
  }
}

/** Only plain files are included: opening a pipe could wait for ever. */
export const diskLoader: FileLoader = {
  read(path) {
    const status = statusOf(path);
    return status?.isFile() ? readFile(path, status) : undefined;
  },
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
  const tooLarge = () => new DtError(`${name}: the file is larger than the limit of ${LIMITS.fileBytes >> 20} MiB`);
  const { size } = status;
  if (size > LIMITS.fileBytes) throw tooLarge();
  let buffer = Buffer.allocUnsafe(size + 1024);
  let length = 0;
  for (let count; (count = readSome(descriptor, buffer, length)) > 0;) {
    if ((length += count) > LIMITS.fileBytes) throw tooLarge();
    if (length === size && status.isFile()) break;
    if (length === buffer.length) buffer = Buffer.concat([buffer], length * 2);
  }
  return buffer.subarray(0, length);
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
