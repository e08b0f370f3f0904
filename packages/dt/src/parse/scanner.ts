import { LIMITS } from '../limits.js';
import {
  BACKSLASH,
  BLANK,
  CLASSES,
  codeAt,
  COLON,
  commentEnd,
  HASH,
  LETTER,
  lineEnd,
  NEWLINE,
  OPEN_BRACE,
  QUOTE,
  skip,
  SLASH,
  SPACE,
  wordEnd,
} from '../source/characters.js';
import { Mistake } from '../source/mistake.js';
import { IDENTIFIER, type Alphabet, type Word, type Words } from '../source/words.js';
import { strayCharacterIn, tokenAt } from './describe.js';
import { unescape } from './escapes.js';

export const END = -1;

const BLANKS = /[ \t\n]*/y;
const PLAIN_STRING = /"[^"\\\n]*"/y;

/** The tokens of device tree source. */
export class Scanner {
  at = 0;
  /** Where a string starts that runs over the end of its line, which is legal but rarely meant. */
  longString: number | undefined = undefined;

  constructor(
    readonly text: string,
    readonly words: Words,
  ) {}

  /** Moves to the next token and gives its first character, or END. */
  peek(): number {
    const { text } = this;
    let { at } = this;
    for (const { length } = text; at < length;) {
      const code = text.charCodeAt(at);
      if (code > SLASH || (code > SPACE && code !== SLASH && code !== HASH)) {
        this.at = at;
        return code;
      }
      let after = at;
      if (code === NEWLINE) after = skip(BLANKS, text, at);
      else if (code === SLASH) after = this.skipComment(at);
      else if (code === HASH) after = this.skipLineMarker(at);
      else if (CLASSES[code]! & BLANK) after++;
      if (after === at) {
        this.at = at;
        return code;
      }
      at = after;
    }
    this.at = at;
    return END;
  }

  accept(code: number): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  expect(code: number): void {
    if (!this.accept(code)) throw this.unexpected(`'${String.fromCharCode(code)}'`);
  }

  keyword(keyword: string): boolean {
    if (!this.text.startsWith(keyword, this.at)) return false;
    this.at += keyword.length;
    return true;
  }

  /** Reads `label:`, if that is what comes next. */
  label(): string | undefined {
    const { text, at } = this;
    if (!(CLASSES[codeAt(text, at)]! & LETTER)) return undefined;
    if (codeAt(text, wordEnd(text, at)) !== COLON) return undefined;
    const label = this.word(IDENTIFIER).text;
    this.at++;
    return label;
  }

  /** Reads a word, which may be empty. */
  word(alphabet: Alphabet): Word {
    const start = this.at;
    const word = this.words.read(this.text, start, alphabet);
    const { length } = word.text;
    this.at = start + length;
    if (length <= LIMITS.nameLength) return word;
    throw new Mistake(`this name is longer than the limit of ${LIMITS.nameLength} characters`, start, length);
  }

  /** Reads `&label` or `&{path}`, from the ampersand. */
  reference(): string {
    const { text } = this;
    const start = ++this.at;
    if (codeAt(text, start) === OPEN_BRACE) {
      const path = /^\{([\w,.+*#?@/-]+)\}/.exec(text.slice(start, start + 4 * LIMITS.nameLength))?.[1];
      this.at++;
      if (path === undefined) throw this.unexpected("a path and a '}' after '&{'");
      this.at += path.length + 1;
      return path;
    }
    if (!(CLASSES[codeAt(text, start)]! & LETTER)) throw this.unexpected("a label straight after '&'");
    return this.word(IDENTIFIER).text;
  }

  /** Reads a string or a character literal, from its quote, as byte text. */
  quoted(): string {
    const { text, at: start } = this;
    this.at = skip(PLAIN_STRING, text, start);
    if (this.at > start) return text.slice(start + 1, this.at - 1);

    const quote = text.charCodeAt(start);
    let escaped = false;
    let at = start + 1;
    for (; at < text.length && text.charCodeAt(at) !== quote; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) {
        this.longString ??= start;
        if (quote !== QUOTE) break;
      } else if (code === BACKSLASH) {
        escaped = true;
        at++;
      }
    }
    this.at = Math.min(at + 1, text.length);
    if (codeAt(text, at) !== quote) throw this.unclosed((this.longString ??= start));
    const inside = text.slice(start + 1, at);
    const plain = escaped ? unescape(inside) : inside;
    if (plain === undefined) throw new Mistake("'\\x' needs a hexadecimal digit after it", start, this.at - start);
    return plain;
  }

  unclosed(start: number): Mistake {
    const end = lineEnd(this.text, start);
    const stray = strayCharacterIn(this.text, start, end);
    return stray?.message.includes('quote') ? stray : new Mistake('this quote is never closed', start, end - start);
  }

  unexpected(wanted: string, hint?: string): Mistake {
    const { text, at } = this;
    if (at >= text.length)
      return new Mistake(`expected ${wanted}, but the file ends`, Math.max(0, text.trimEnd().length - 1));
    const found = tokenAt(text, at);
    const shown = CLASSES[found.charCodeAt(0)]! & BLANK ? 'a space' : `'${found}'`;
    return (
      strayCharacterIn(text, at, at + 1) ?? new Mistake(`expected ${wanted}, found ${shown}`, at, found.length, hint)
    );
  }

  private skipComment(at: number): number {
    const end = commentEnd(this.text, at);
    if (end >= 0) return end;
    this.at = this.text.length;
    throw new Mistake("this comment is never closed with '*/'", at, 2);
  }

  /** Source files read the markers themselves, when a location is asked for. */
  private skipLineMarker(at: number): number {
    const { text } = this;
    if (at > 0 && text.charCodeAt(at - 1) !== NEWLINE) return at;
    if (codeAt(text, at + 1) > SPACE && !text.startsWith('line', at + 1)) return at;
    const end = lineEnd(text, at);
    return /^#(?:line)?[ \t]+\d+[ \t]+"/.test(text.slice(at, end)) ? end : at;
  }
}
