import { LIMITS } from '../limits.js';
import {
  APOSTROPHE,
  BLANK,
  CLASSES,
  codeAt,
  commentEnd,
  DIGIT,
  LETTER,
  QUOTE,
  quotedEnd,
  SLASH,
  wordEnd,
} from '../source/characters.js';
import { COPIED, Passage } from '../source/passage.js';
import type { SourceFile } from '../source/source-file.js';
import type { Expander } from './expander.js';
import { Lexer, numberEnd, spell, Token, wouldJoin } from './tokens.js';

/** Expands the macros in a stretch of a file that has no directives. Only macro uses are cut into tokens. */
export function expandText(file: SourceFile, start: number, end: number, expander: Expander): Passage {
  const { text } = file;
  const lexer = new Lexer(expander.words, text, start, end);
  const pieces: string[] = [];
  const map = [0, start, COPIED];
  let length = 0;
  let copied = start;
  /** The last token written, if nothing has been copied since. */
  let left: Token | undefined;

  for (let at = nextUse(text, start, end, expander); at < end; at = nextUse(text, copied, end, expander)) {
    if (at > copied) {
      pieces.push(text.slice(copied, at));
      length += at - copied;
      left = isBlank(text, at - 1) ? undefined : new Token('sign', text[at - 1]!, undefined, false, undefined);
    }
    lexer.seek(at);
    const tokens = expander.expandUse(lexer.next()!, lexer, at);
    copied = lexer.at;

    let output = spell(tokens);
    if (left && tokens.length > 0 && wouldJoin(left, tokens[0]!)) output = ` ${output}`;
    if (tokens.length > 0) left = tokens[tokens.length - 1];
    const right = left && !isBlank(text, copied) ? lexer.next() : undefined;
    if (left && right && !right.word?.macro && wouldJoin(left, right)) output += ' ';

    pieces.push(output);
    map.push(length, at, copied - at, (length += output.length), copied, COPIED);
    if (length > LIMITS.sourceBytes) expander.fail(`macros expand past the limit of ${LIMITS.sourceBytes >> 20} MiB`);
  }
  pieces.push(text.slice(copied, end));
  return new Passage(file, pieces.join(''), map);
}

const isBlank = (text: string, at: number) => (CLASSES[codeAt(text, at)]! & BLANK) !== 0;

/** Where the next name of a macro stands, or `end`. */
function nextUse(text: string, at: number, end: number, expander: Expander): number {
  while (at < end) {
    const code = text.charCodeAt(at);
    const kind = CLASSES[code]!;
    if (kind & LETTER) {
      const after = wordEnd(text, at);
      if (expander.macroOf(expander.words.get(text, at, after))) return at;
      at = after;
    } else if (kind & DIGIT) at = numberEnd(text, at);
    else if (code === QUOTE || code === APOSTROPHE) at = quotedEnd(text, at);
    else if (code === SLASH) at = Math.max(at + 1, commentEnd(text, at));
    else at++;
  }
  return end;
}
