import { structuredPatch } from 'diff';
import { byteText, encode } from './encoding.js';

/** A patch for `git apply` or `patch -p1`, byte for byte in the file's encoding. Without `before`, the file is new. */
export function formatPatch(path: string, before: Uint8Array | undefined, after: Uint8Array): Uint8Array {
  // A tab ends a name that has spaces.
  const name = byteText(encode(path, 'utf-8')) + (path.includes(' ') ? '\t' : '');
  const { hunks } = structuredPatch('', '', before ? byteText(before) : '', byteText(after), '', '', { context: 3 });
  const range = (start: number, lines: number) => `${lines === 0 ? start - 1 : start},${lines}`;
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
  return encode([`--- ${before ? `a/${name}` : '/dev/null'}`, `+++ b/${name}`, ...lines, ''].join('\n'), 'latin1');
}
