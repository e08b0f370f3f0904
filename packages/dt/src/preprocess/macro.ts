import { codeAt, OPEN_PAREN } from '../source/characters.js';
import { Mistake } from '../source/mistake.js';
import type { Word, Words } from '../source/words.js';
import { Lexer, type Token } from './tokens.js';

export interface MacroBody {
  readonly tokens: readonly Token[];
  /** For each token, the index of the parameter that it names, or -1. */
  readonly parameterAt: readonly number[];
  readonly pastes: boolean;
}

/** One `#define`. Most are never used, so the body is read on first use. */
export interface Macro {
  readonly word: Word;
  readonly lowerCase: boolean;
  /** Undefined for a macro without parentheses. */
  readonly parameters: ReadonlyMap<string, number> | undefined;
  readonly variadic: boolean;
  /** Everything after the name and the parameters. */
  readonly definition: string;
  body: MacroBody | undefined;
  /** The definition if it is only numbers and arithmetic, or else empty. */
  constant: string | undefined;
  /** Whether it is being expanded, and so must not be expanded again. */
  active: boolean;
}

const CAPITAL = /[A-Z]/;

/** `start` is just past the name. */
export function defineMacro(word: Word, words: Words, text: string, start: number, end: number): Macro {
  const lexer = codeAt(text, start) === OPEN_PAREN ? new Lexer(words, text, start + 1, end) : undefined;
  const list = lexer && readParameters(lexer);
  if (lexer && !list)
    throw new Mistake(`the parameters of the macro ${word.text} are malformed`, start, lexer.at - start);
  return {
    word,
    lowerCase: !CAPITAL.test(word.text),
    parameters: list?.parameters,
    variadic: list?.variadic ?? false,
    definition: text.slice(lexer?.at ?? start, end),
    body: undefined,
    constant: undefined,
    active: false,
  };
}

export function bodyOf(macro: Macro, words: Words): MacroBody {
  if (macro.body) return macro.body;
  const lexer = new Lexer(words, macro.definition);
  lexer.seek(lexer.skipBlanks());
  const tokens = lexer.rest();
  return (macro.body = {
    tokens,
    parameterAt: tokens.map((token) => macro.parameters?.get(token.text) ?? -1),
    pastes: tokens.some((token) => token.text === '##'),
  });
}

const CONSTANT =
  /^[ \t]*((?=[\d(])(?:\d\w{0,20}\b|[ \t()|<+-]){0,100}?(?:\d\w{0,20}|\)))[ \t]*(?:\/\*[^*]*\*\/[ \t]*)?$/;

/** Most macros stand for numbers, and need none of the machinery of expansion. */
export const constantOf = (macro: Macro) =>
  (macro.constant ??= macro.parameters ? '' : (CONSTANT.exec(macro.definition)?.[1] ?? ''));

function readParameters(lexer: Lexer) {
  const parameters = new Map<string, number>();
  for (;;) {
    let token = lexer.next();
    if (token?.text === ')' && parameters.size === 0) return { parameters, variadic: false };
    const name = token?.word?.text ?? '__VA_ARGS__';
    if (token?.word) token = lexer.next();
    else if (token?.text !== '...') return undefined;
    if (parameters.has(name)) return undefined;
    parameters.set(name, parameters.size);

    const variadic = token?.text === '...';
    if (variadic) token = lexer.next();
    if (token?.text === ')') return { parameters, variadic };
    if (variadic || token?.text !== ',') return undefined;
  }
}
