import { utf16Order } from '../source/encoding.js';
import { readFile } from './read-file.js';

/**
 * Reads a file that a person wrote, however their editor saved it: UTF-8 or UTF-16, with any line ending.
 * `what` names the kind of file in an error, as in "cannot read the wiring file …".
 * @throws DtError if it cannot be read.
 */
export function readTextFile(path: string, what = 'file'): string {
  const bytes = readFile(path, undefined, `read the ${what}`);
  return new TextDecoder(utf16Order(bytes) ?? 'utf-8').decode(bytes).replace(/\r\n?/g, '\n');
}
