const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|([^]))/g;
const LETTERS: Readonly<Record<string, string>> = { a: '\x07', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' };

/** The inside of a string or character with its escapes undone; undefined if a `\x` has no digits. */
export function unescape(text: string): string | undefined {
  let valid = true;
  const plain = text.replace(ESCAPE, (_, octal?: string, hexadecimal?: string, other?: string) => {
    if (other === undefined) return String.fromCharCode(octal ? parseInt(octal, 8) & 0xff : parseInt(hexadecimal!, 16));
    if (other === 'x') valid = false;
    return LETTERS[other] ?? other;
  });
  return valid ? plain : undefined;
}
