import { accessSync, constants, existsSync, readFileSync, rmSync } from 'node:fs';
import { writeFileAtomically } from '@sdk/dt/node';
import { UsageError } from '../exit.js';

export interface Replacement {
  readonly file: string;
  /** What the file held when it was read; undefined for a new one. */
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
}

function check({ file, before }: Replacement): void {
  const isUnchanged = before ? existsSync(file) && readFileSync(file).equals(before) : !existsSync(file);
  if (!isUnchanged) throw new UsageError(`${file} changed while fixes were being tried, so nothing was written`);
  try {
    if (before) accessSync(file, constants.W_OK);
  } catch {
    throw new UsageError(`${file} is read-only, so nothing was written`);
  }
}

/** The one way to replace an input, for `fix --write`. If a file cannot be written, those before it are put back. */
export function replaceFiles(files: readonly Replacement[]): void {
  files.forEach(check);
  const written: Replacement[] = [];
  try {
    for (const each of files) {
      writeFileAtomically(each.file, each.after);
      written.push(each);
    }
  } catch (error) {
    for (const { file, before } of written) {
      if (before) writeFileAtomically(file, before);
      else rmSync(file);
    }
    throw error;
  }
}
