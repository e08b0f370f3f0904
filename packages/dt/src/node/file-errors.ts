import { getSystemErrorMap } from 'node:util';
import { DtError } from '../errors.js';

export const errorCode = (error: unknown) => (error as NodeJS.ErrnoException | undefined)?.code;

/** A failed file operation as bad input. Anything else is a bug, and is returned as it is. */
export function fileError(action: string, path: string, error: unknown): unknown {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (code === undefined) return error;
  const reason = code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno ?? 0)?.[1] ?? code);
  return new DtError(`cannot ${action} ${path}: ${reason}`);
}
