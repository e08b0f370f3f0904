import {
  AMPERSAND,
  CLASSES,
  codeAt,
  COLON,
  commentEnd,
  LETTER,
  OPEN_BRACE,
  QUOTE,
  quotedEnd,
  SEMICOLON,
  SLASH,
} from '../source/characters.js';

/**
 * Counts the nodes, properties, labels and references of preprocessed text, without the cost of making them.
 * It stops at the first one past `most`, and says where that is.
 */
export function countItems(text: string, most: number): { count: number; offset: number } {
  let count = 0;
  let at = 0;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) at = quotedEnd(text, at) - 1;
    else if (code === SLASH) {
      const end = commentEnd(text, at);
      if (end < 0) break;
      at = Math.max(at, end - 1);
    } else if (code === SEMICOLON || code === COLON || (code === AMPERSAND && startsTarget(codeAt(text, at + 1)))) {
      if (++count > most) break;
    }
  }
  return { count, offset: at };
}

const startsTarget = (code: number) => code === OPEN_BRACE || (CLASSES[code]! & LETTER) !== 0;
