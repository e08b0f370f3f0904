import {
  APOSTROPHE,
  BLANK,
  CLASSES,
  codeAt,
  commentEnd,
  DIGIT,
  DOT,
  IN_LONG_SIGN,
  LETTER,
  MINUS,
  PLUS,
  QUOTE,
  quotedEnd,
  SLASH,
} from '../source/characters.js';
import { IDENTIFIER, type Word, type Words } from '../source/words.js';

export type TokenKind = 'word' | 'number' | 'quoted' | 'sign';

/** A token of the C preprocessor. Macro bodies share theirs, so none is ever changed. */
export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  /** Undefined for a macro's name met inside its own expansion, which is never expanded again. */
  readonly word: Word | undefined;
  /** Whether a space comes before it. The first token that replaces a macro or a parameter takes over from that. */
  readonly spaced: boolean;
  /** Whether one came before it where it was written. */
  readonly writtenSpaced: boolean;
  /** The token that it was written after. */
  readonly follows: Token | undefined;
}

export function makeToken(kind: TokenKind, text: string, word?: Word, spaced = false, follows?: Token): Token {
  return { kind, text, word, spaced, writtenSpaced: spaced, follows };
}

export const withSpace = (token: Token, spaced: boolean): Token => {
  const { kind, text, word, writtenSpaced } = token;
  return spaced === token.spaced ? token : { kind, text, word, spaced, writtenSpaced, follows: undefined };
};

/** Ends a list of tokens if something that followed a space expanded to nothing: the space is still owed. */
export const OWED_SPACE = makeToken('sign', '', undefined, true);

const LONG_SIGNS = /\.\.\.|##|<<=?|>>=?|&&|\|\||\+\+|--|->|[-+*/%^&|<>=!]=/y;

/** The preprocessor's numbers take in letters, dots, and a sign after an exponent: `0x1e+A` is one. */
export function numberEnd(text: string, at: number): number {
  for (at++; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (CLASSES[code]! & (LETTER | DIGIT) || code === DOT) continue;
    if ((code !== PLUS && code !== MINUS) || !'eEpP'.includes(text[at - 1]!)) break;
  }
  return at;
}

/** Reads tokens from a stretch of text. */
export class Lexer {
  private last: Token | undefined = undefined;

  constructor(
    private readonly words: Words,
    private readonly text: string,
    public at = 0,
    private readonly end = text.length,
  ) {}

  next(): Token | undefined {
    const { text } = this;
    const start = this.skipBlanks();
    if (start >= this.end) return undefined;
    const spaced = start > this.at;
    const code = text.charCodeAt(start);
    if (CLASSES[code]! & LETTER) {
      const word = this.words.read(text, start, IDENTIFIER);
      this.at = start + word.text.length;
      return (this.last = makeToken('word', word.text, word, spaced, this.last));
    }

    let kind: TokenKind = 'sign';
    this.at = start + 1;
    const nextClass = CLASSES[codeAt(text, start + 1)]!;
    if (CLASSES[code]! & DIGIT || (code === DOT && nextClass & DIGIT)) {
      kind = 'number';
      this.at = numberEnd(text, start);
    } else if (code === QUOTE || code === APOSTROPHE) {
      kind = 'quoted';
      this.at = quotedEnd(text, start);
    } else if (CLASSES[code]! & nextClass & IN_LONG_SIGN) {
      this.at = start + longSignLength(text, start);
    }
    return (this.last = makeToken(kind, text.slice(start, this.at), undefined, spaced, this.last));
  }

  /** Whether the next token starts with a character, without reading it. */
  sees(code: number): boolean {
    const at = this.skipBlanks();
    return at < this.end && this.text.charCodeAt(at) === code;
  }

  /** Goes on from elsewhere. */
  seek(at: number): void {
    this.at = at;
    this.last = undefined;
  }

  rest(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(); token; token = this.next()) tokens.push(token);
    return tokens;
  }

  /** Where the next token starts. */
  skipBlanks(): number {
    const { text, end } = this;
    let { at } = this;
    while (at < end) {
      const code = text.charCodeAt(at);
      const after = CLASSES[code]! & BLANK ? at + 1 : code === SLASH ? commentEnd(text, at) : at;
      if (after === at) break;
      at = after < 0 ? end : after;
    }
    return at;
  }
}

function longSignLength(text: string, at: number): number {
  LONG_SIGNS.lastIndex = at;
  return LONG_SIGNS.test(text) ? LONG_SIGNS.lastIndex - at : 1;
}

const JOINING_SIGNS = new Set([
  '>>',
  '<<',
  '<%',
  '<:',
  '++',
  '--',
  '->',
  '//',
  '/*',
  '%:',
  '%>',
  '&&',
  '||',
  '::',
  ':>',
  '..',
  '##',
  '#%',
]);

/**
 * Whether cpp puts a space between two tokens that a macro brought together, so that they are not read as one.
 * Names feel it: with N defined as 1, `i2c-N` gives `i2c-1`, but `N-i2c` gives `1 -i2c`.
 */
export function wouldJoin(left: Token, right: Token): boolean {
  if (right === OWED_SPACE) return false;
  if (left.kind === 'word') return right.kind === 'number' ? !/\W/.test(right.text) : right.kind !== 'sign';
  if (left.kind === 'quoted') return false;
  const first = right.text[0]!;
  if (left.kind === 'number') {
    return right.kind === 'sign' ? first === '.' || first === '+' || first === '-' : first !== '"';
  }
  if (right.kind !== 'sign') return left.text === (right.kind === 'number' ? '.' : '\\');
  if (first === '=') return /^(?:[-+*/%^&|<>=!]|<<|>>)$/.test(left.text);
  return first !== '(' && first !== ')' && JOINING_SIGNS.has(left.text + first);
}

/** Tokens as text, without any space before the first. */
export function spell(tokens: readonly Token[]): string {
  let text = '';
  let last: Token | undefined;
  for (const token of tokens) {
    if (last && (token.spaced || (token.follows !== last && wouldJoin(last, token)))) text += ' ';
    text += token.text;
    last = token;
  }
  return text;
}
