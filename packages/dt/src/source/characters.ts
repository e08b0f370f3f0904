export const TAB = 0x09;
export const NEWLINE = 0x0a;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const OPEN_PAREN = 0x28;
export const CLOSE_PAREN = 0x29;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const COMMA = 0x2c;
export const MINUS = 0x2d;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const NINE = 0x39;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const UPPER_U = 0x55;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const LOWER_X = 0x78;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

export const BLANK = 1;
export const DIGIT = 2;
/** A letter or an underscore. */
export const LETTER = 4;
/** Allowed in the name of a node or of a property. */
export const NAME = 8;
/** Part of an operator of more than one character. */
export const IN_LONG_SIGN = 16;

function tabulate(fill: number, ...rows: [characters: string, value: (index: number) => number][]): Uint8Array {
  // Source text holds one byte in each character, so 256 entries cover it.
  const table = new Uint8Array(256).fill(fill);
  for (const [characters, value] of rows) {
    for (let index = 0; index < characters.length; index++) table[characters.charCodeAt(index)] = value(index);
  }
  return table;
}

export const CLASSES = tabulate(
  0,
  [' \t\n\v\f\r', () => BLANK],
  ['0123456789', () => DIGIT | NAME],
  ['ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_', () => LETTER | NAME],
  [',.?@', () => NAME],
  ['.#+-*', () => NAME | IN_LONG_SIGN],
  ['<>&|/%^=!', () => IN_LONG_SIGN],
);

/** The value of each hexadecimal digit, and 255 for anything else. */
export const HEX_VALUES = tabulate(255, ['0123456789abcdef', (index) => index], ['ABCDEF', (index) => 10 + index]);

/** 0 past the end, where `charCodeAt` would give NaN and put the engine on a slow path. */
export const codeAt = (text: string, at: number) => (at < text.length ? text.charCodeAt(at) : 0);

/**
 * Where a sticky pattern that cannot fail stops. A single run starts with all of our code cold,
 * and there a pattern is many times faster than a loop.
 */
export function skip(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

const WORD = /\w*/y;

export const wordEnd = (text: string, at: number) => skip(WORD, text, at);

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end;
}

/** Where the comment that starts at `at` ends: `at` itself if none starts there, -1 if it is never closed. */
export function commentEnd(text: string, at: number): number {
  const next = codeAt(text, at + 1);
  if (next === SLASH) return lineEnd(text, at);
  if (next !== STAR) return at;
  const close = text.indexOf('*/', at + 2);
  return close < 0 ? -1 : close + 2;
}

/** Where the string or character that starts at `at` ends. For the preprocessor, the end of the line ends it too. */
export function quotedEnd(text: string, at: number): number {
  const quote = text.charCodeAt(at);
  for (at++; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === quote) return at + 1;
    if (code === NEWLINE) return at;
    if (code === BACKSLASH) at++;
  }
  return text.length;
}
