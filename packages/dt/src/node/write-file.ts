import { chmodSync, lstatSync, readlinkSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileError } from './file-errors.js';

/**
 * Writes a file so that it holds either its old contents or all of the new, whatever stops the process.
 * A symbolic link is followed, and a file that exists keeps its permissions. A name for an open descriptor, such as
 * `/dev/stdout`, is written where that descriptor stands, so that `>>` appends.
 * @throws DtError if it cannot be written.
 */
export function writeFileAtomically(path: string, data: string | Uint8Array): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    const target = followLinks(path);
    if (typeof target === 'number' && !existing?.isFIFO()) writeFileSync(target, data);
    // Renaming over a device or a pipe, such as /dev/null, would replace it.
    else if (typeof target === 'number' || (existing && !existing.isFile())) writeFileSync(path, data);
    else replace(target, data, existing?.mode);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

/** The path at the end of a chain of links, which need not exist, or the descriptor that one of them names. */
function followLinks(path: string): string | number {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink && dirname(path) !== '/dev/fd') return path;
  const folder = realpathSync.native(dirname(path));
  if (folder === '/dev/fd' || folder === `/proc/${process.pid}/fd`) return Number(basename(path));
  return followLinks(resolve(folder, readlinkSync(path)));
}

function replace(path: string, data: string | Uint8Array, mode: number | undefined): void {
  const temporary = join(dirname(path), `.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    writeFileSync(temporary, data, { flag: 'wx' });
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
