import { chmodSync, lstatSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileError } from './file-errors.js';

/**
 * Writes a file so that it holds either its old contents or all of the new, whatever stops the process.
 * A symbolic link is followed, and a file that exists keeps its permissions.
 * @throws DtError if it cannot be written.
 */
export function writeFileAtomically(path: string, data: string | Uint8Array): void {
  try {
    const link = lstatSync(path, { throwIfNoEntry: false });
    const existing = link?.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : link;
    // Renaming over a device or a pipe, such as /dev/null, would replace it.
    if (existing && !existing.isFile()) writeFileSync(path, data);
    else replace(existing && existing !== link ? realpathSync(path) : path, data, existing?.mode);
  } catch (error) {
    throw fileError('write', path, error);
  }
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
