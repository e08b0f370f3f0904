import { DtError } from '../errors.js';

const compressed = (format: string, command: string) => `compressed with ${format}: unpack it first, with '${command}'`;

/** Files that may well hold a tree, but that are not opened here, by the bytes that they start with. */
const PACKED: readonly (readonly [string, string])[] = [
  ['\xfd7zXZ\0', compressed('xz', 'xz -dk')],
  ['\x28\xb5\x2f\xfd', compressed('zstd', 'zstd -d')],
  ['BZh', compressed('bzip2', 'bzip2 -dk')],
  ['\x04\x22\x4d\x18', compressed('lz4', 'lz4 -d')],
  ['\x02\x21\x4c\x18', compressed('lz4', 'lz4 -d')],
  ['\x89LZO', compressed('lzop', 'lzop -d')],
  ['PK\x03\x04', 'a zip archive: unpack it first, and name the tree in it'],
  ['7z\xbc\xaf', 'a 7-Zip archive: unpack it first, and name the tree in it'],
  ['Rar!\x1a', 'a RAR archive: unpack it first, and name the tree in it'],
  ['%PDF-', 'a PDF document, not a device tree'],
  ['\x3a\xff\x26\xed', "an Android sparse image: unpack it first, with 'simg2img'"],
];

/** What becomes of a blob's first bytes when it is taken for text, in UTF-8 and in UTF-16. */
const MANGLED = /^(?:\xef\xbb\xbf)?(?:\xef\xbf\xbd|\xc3\x90)\r?\n?(?:\xef\xbf\xbd|\xc3\xbe)|^\xff\xfe..\r\0/s;

const headOf = (bytes: Uint8Array) => Buffer.from(bytes.subarray(0, 512)).toString('latin1');

export function refusePacked(bytes: Uint8Array, file: string): void {
  const head = headOf(bytes);
  const packed = PACKED.find(([magic]) => head.startsWith(magic));
  if (packed) throw new DtError(`${file}: this is ${packed[1]}`);
}

/** For a file in which no blob was found. */
export function refuseBinary(bytes: Uint8Array, file: string): void {
  const head = headOf(bytes);
  // UTF-16 has zero bytes too, but never three together.
  if (!head.includes('\0\0\0')) return;
  if (MANGLED.test(head)) throw copiedAsText(file);
  throw new DtError(`${file}: this is neither source nor a device tree blob, which starts with the bytes d0 0d fe ed`);
}

export const copiedAsText = (file: string) =>
  new DtError(`${file}: the blob was damaged by being copied as text: copy it with scp, not through a terminal`);

/** Whether a terminal has put a carriage return before every byte that looks like a newline. */
export function hasTerminalNewlines(bytes: Uint8Array): boolean {
  const first = bytes.indexOf(0x0a);
  for (let at = first; at >= 0; at = bytes.indexOf(0x0a, at + 1)) if (bytes[at - 1] !== 0x0d) return false;
  return first >= 0;
}
