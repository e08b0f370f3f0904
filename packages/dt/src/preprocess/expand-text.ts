import { LIMITS } from '../limits.js';
import {
  APOSTROPHE,
  BLANK,
  CLASSES,
  codeAt,
  commentEnd,
  DIGIT,
  DOT,
  skip,
  LETTER,
  QUOTE,
  quotedEnd,
  SLASH,
} from '../source/characters.js';
import { Mistake } from '../source/mistake.js';
import { COPIED, Passage } from '../source/passage.js';
import type { SourceFile } from '../source/source-file.js';
import { IDENTIFIER } from '../source/words.js';
import type { Expander } from './expander.js';
import { constantOf } from './macro.js';
import { Lexer, numberEnd, spell, makeToken, type Token, wouldJoin } from './tokens.js';

// What cannot hold a macro, passed over in bulk: signs, and the plainest numbers, strings and comments.
const INERT = String.raw`[^\w"'/]+|\d\w*(?![\w.+-])|"[^"\\\n]*"|/\*[^*]*\*/`;
const UP_TO_ANY_WORD = new RegExp(`(?:${INERT}){0,500}`, 'y');
const UP_TO_CAPITALS = new RegExp(String.raw`(?:[a-z_][a-z\d_]*(?!\w)|${INERT}){0,500}`, 'y');

/** Expands the macros in a stretch of a file that has no directives. Only macro uses are cut into tokens. */
export function expandText(file: SourceFile, start: number, end: number, expander: Expander): Passage {
  const text = file.text.slice(0, end);
  const { words } = expander;
  const inert = expander.macroOf(words.anyLowerCase) ? UP_TO_ANY_WORD : UP_TO_CAPITALS;
  const lexer = new Lexer(words, text);
  const pieces: string[] = [];
  const map = [0, start, COPIED];
  let length = 0;
  let copied = start;
  /** The last token that a macro gave. */
  let last: Token | undefined;

  for (let at = skip(inert, text, start), after; at < end; at = skip(inert, text, after)) {
    const word = CLASSES[text.charCodeAt(at)]! & LETTER ? words.read(text, at, IDENTIFIER) : undefined;
    after = word ? at + word.text.length : otherTokenEnd(text, at);
    const macro = word && expander.macroOf(word);
    if (!macro) continue;
    expander.countUse(at);

    let output = at > copied && standsAlone(text, at, after) ? constantOf(macro) : '';
    if (!output) {
      lexer.seek(at);
      const tokens = expander.expandUse(lexer.next()!, lexer, at);
      const left = at === copied ? last : isBlank(text, at - 1) ? undefined : makeToken('sign', text[at - 1]!);
      after = lexer.at;
      last = tokens.length > 0 ? tokens[tokens.length - 1] : left;
      const right = isBlank(text, after) ? undefined : lexer.next();
      output = spell(tokens);
      if (left && tokens.length > 0 && wouldJoin(left, tokens[0]!)) output = ` ${output}`;
      if (last && right && !(right.word && expander.macroOf(right.word)) && wouldJoin(last, right)) output += ' ';
    }

    pieces.push(text.slice(copied, at), output);
    length += at - copied;
    map.push(length, at, after - at, (length += output.length), after, COPIED);
    copied = after;
    if (length > LIMITS.sourceBytes)
      throw new Mistake(`macros expand past the limit of ${LIMITS.sourceBytes >> 20} MiB`, at);
  }
  pieces.push(text.slice(copied));
  // As in cpp, the last word of a file does not run into whatever comes next.
  if (end === file.text.length && !text.endsWith('\n')) pieces.push('\n');
  return new Passage(file, pieces.join(''), map);
}

const isBlank = (text: string, at: number) => (CLASSES[codeAt(text, at)]! & BLANK) !== 0;

/** Whether a constant in the place of a word could not run into its neighbours. */
const standsAlone = (text: string, start: number, end: number) =>
  text.charCodeAt(start - 1) !== DOT && ' \t\n>),;'.includes(text.charAt(end));

function otherTokenEnd(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (CLASSES[code]! & DIGIT) return numberEnd(text, at);
  if (code === QUOTE || code === APOSTROPHE) return quotedEnd(text, at);
  return code === SLASH ? Math.max(at + 1, commentEnd(text, at)) : at + 1;
}
