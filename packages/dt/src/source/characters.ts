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
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const OPEN_BRACKET = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

export const BLANK = 1;
export const DIGIT = 2;
/** A letter or an underscore. */
export const LETTER = 4;
/** Allowed in the name of a node or of a property. */
export const NAME = 8;
export const NODE_ONLY = 16;
export const PROPERTY_ONLY = 32;
/** Allowed in names, but not in labels. */
export const NOT_IN_LABEL = 64;

const classify = (character: string) =>
  (/[ \t\n\v\f\r]/.test(character) ? BLANK : 0) |
  (/\d/.test(character) ? DIGIT | NAME : 0) |
  (/[A-Za-z_]/.test(character) ? LETTER | NAME : 0) |
  (/[,.+*#?@-]/.test(character) ? NAME | NOT_IN_LABEL : 0) |
  (character === '@' ? NODE_ONLY : 0) |
  (/[*#?]/.test(character) ? PROPERTY_ONLY : 0);

/** Source text holds one byte in each character, so 256 entries cover it. */
export const CLASSES = Uint8Array.from({ length: 256 }, (_, code) => classify(String.fromCharCode(code)));

/** The value of each hexadecimal digit, and 255 for anything else. */
export const HEX_VALUES = Uint8Array.from({ length: 256 }, (_, code) => {
  const value = parseInt(String.fromCharCode(code), 16);
  return Number.isNaN(value) ? 255 : value;
});

/** 0 past the end, where `charCodeAt` would give NaN and put the engine on a slow path. */
export const codeAt = (text: string, at: number) => (at < text.length ? text.charCodeAt(at) : 0);

export function wordEnd(text: string, at: number): number {
  while (at < text.length && CLASSES[text.charCodeAt(at)]! & (LETTER | DIGIT)) at++;
  return at;
}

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
