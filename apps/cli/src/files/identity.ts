import { existsSync, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** What a path or descriptor leads to. `id` is the same through any symbolic or hard link. */
export interface Identity {
  readonly id: string;
  /** Whether it is a plain file that exists, so that writing would lose something. */
  readonly isFile: boolean;
  /** As `/dev/null` and terminals are. */
  readonly isDevice: boolean;
}

/** Where a file that does not exist would be made. */
function placeOf(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync.native(path);
  const folder = placeOf(dirname(path));
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? placeOf(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
}

export function identityOf(file: string | number): Identity {
  try {
    const status =
      typeof file === 'number'
        ? fstatSync(file, { bigint: true })
        : statSync(file, { bigint: true, throwIfNoEntry: false });
    if (!status) return { id: placeOf(String(file)), isFile: false, isDevice: false };
    return { id: `${status.dev}:${status.ino}`, isFile: status.isFile(), isDevice: status.isCharacterDevice() };
  } catch {
    // Reading or writing it will say what is wrong.
    return { id: String(file), isFile: false, isDevice: false };
  }
}
