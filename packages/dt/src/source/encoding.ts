import { encodeText } from '../bytes.js';
import { DtError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { withoutForeignText } from './foreign-text.js';

// Source is held as "byte text", one character for each byte, because dtc passes the bytes of a string
// through whatever their encoding. It is decoded only to be shown.

const lenientUtf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const strictUtf8 = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });
const NON_ASCII = /[\x80-\uffff]/;
const UTF8_MARK = '\xef\xbb\xbf';

/** A source file as byte text, with plain newlines, and with no byte-order mark or terminal prompt. */
export function decodeSource(source: string | Uint8Array, file: string): string {
  if (source.length > LIMITS.sourceFileBytes) {
    throw new DtError(`${file}: the source is larger than the limit of ${LIMITS.sourceFileBytes >> 20} MiB`);
  }
  let text = typeof source === 'string' ? toByteText(source) : fromBytes(source);
  if (text.startsWith(UTF8_MARK)) text = text.slice(UTF8_MARK.length);
  return withoutForeignText(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text, file);
}

export const toByteText = (text: string) => (NON_ASCII.test(text) ? bytesToText(encodeText(text)) : text);

/** Byte text as its author saw it: UTF-8, or Latin-1 where it is not that. */
export function readable(text: string): string {
  if (!NON_ASCII.test(text)) return text;
  try {
    return strictUtf8.decode(Uint8Array.from(text, (character) => character.charCodeAt(0)));
  } catch {
    return text;
  }
}

function fromBytes(bytes: Uint8Array): string {
  const wide = utf16Order(bytes);
  if (wide) return toByteText(new TextDecoder(wide).decode(bytes));
  return asAscii(bytes) ?? bytesToText(bytes);
}

function asAscii(bytes: Uint8Array): string | undefined {
  const text = lenientUtf8.decode(bytes);
  return text.length === bytes.length && !text.includes('\ufffd') ? text : undefined;
}

/** By the byte-order mark, or else by the zero bytes of the ASCII that any source starts with. */
export function utf16Order([a, b, c, d]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return undefined;
}

export function bytesToText(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += 4096) {
    // Most of a file is ASCII, whatever names and signs its opening comment has.
    const piece = bytes.subarray(at, at + 4096);
    pieces.push(asAscii(piece) ?? (Reflect.apply(String.fromCharCode, undefined, piece) as string));
  }
  return pieces.join('');
}
