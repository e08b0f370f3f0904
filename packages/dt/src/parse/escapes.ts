import { BACKSLASH, codeAt, HEX_VALUES } from '../source/characters.js';
import { bytesToText } from '../source/encoding.js';

const LETTERS: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** The inside of a string or character with its escapes undone; undefined if a `\x` has no digits. */
export function unescape(text: string): string | undefined {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  let at = 0;
  const digits = (base: number, most: number) => {
    let value: number | undefined;
    for (let digit; most-- > 0 && (digit = HEX_VALUES[codeAt(text, at)]!) < base; at++)
      value = (value ?? 0) * base + digit;
    return value;
  };

  while (at < text.length) {
    let byte: number | undefined = text.charCodeAt(at++);
    if (byte === BACKSLASH && text[at] === 'x') {
      at++;
      byte = digits(16, 2);
    } else if (byte === BACKSLASH) byte = digits(8, 3) ?? LETTERS[text.charAt(at++)] ?? codeAt(text, at - 1);
    if (byte === undefined) return undefined;
    bytes[length++] = byte;
  }
  return bytesToText(bytes.subarray(0, length));
}
