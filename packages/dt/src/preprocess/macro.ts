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
export class Macro {
  /** Undefined for a macro without parentheses. */
  readonly parameters: ReadonlyMap<string, number> | undefined = undefined;
  readonly variadic: boolean = false;
  /** Whether it is being expanded, and so must not be expanded again. */
  active = false;
  private parsed: MacroBody | undefined = undefined;

  /** `start` is just past the name. */
  constructor(
    readonly word: Word,
    private readonly words: Words,
    private readonly text: string,
    private readonly start: number,
    private readonly end: number,
  ) {
    if (codeAt(text, start) !== OPEN_PAREN) return;
    const lexer = new Lexer(words, text, start + 1, end);
    const list = readParameters(lexer);
    if (!list) throw new Mistake(`the parameters of the macro ${word.text} are malformed`, start, lexer.at - start);
    this.parameters = list.parameters;
    this.variadic = list.variadic;
    this.start = lexer.at;
  }

  get body(): MacroBody {
    if (this.parsed) return this.parsed;
    const tokens = new Lexer(this.words, this.text, this.start, this.end).rest();
    return (this.parsed = {
      tokens,
      parameterAt: tokens.map((token) => this.parameters?.get(token.text) ?? -1),
      pastes: tokens.some((token) => token.text === '##'),
    });
  }
}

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
