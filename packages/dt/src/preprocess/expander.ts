import { LIMITS } from '../limits.js';
import type { FileLoader } from '../source/cache.js';
import { OPEN_PAREN } from '../source/characters.js';
import { toByteText } from '../source/encoding.js';
import { Mistake } from '../source/mistake.js';
import type { SourceFile } from '../source/source-file.js';
import type { Word, Words } from '../source/words.js';
import { bodyOf, type Macro } from './macro.js';
import { substitute, type SubstitutionHost } from './substitute.js';
import { fileTimestamp, timestamp } from './timestamp.js';
import { makeToken, OWED_SPACE, type Token, withSpace, type Lexer } from './tokens.js';

/** Tokens waiting to be rescanned. While they last, the macro that gave them is not expanded. */
interface Context {
  readonly tokens: readonly Token[];
  readonly macro: Macro | undefined;
  at: number;
}

/** Expands macros as the C standard says, and notes every word that the result depends on. */
export class Expander implements SubstitutionHost {
  /** The words consulted since {@link begin}. */
  consulted: Word[] = [];
  /** Whether the same text and macros would expand as they have since {@link begin}. */
  repeatable = true;
  private id = 0;
  private file: SourceFile | undefined;
  private contexts: Context[] = [];
  /** The text after the outermost use, where the arguments of a call may be. */
  private lexer: Lexer | undefined;
  private use = { name: '', offset: 0 };
  /** Whether the next token takes over the space before something that it replaces or follows. */
  private owedSpace = false;
  private depth = 0;
  private spentOnUse = 0;
  private spent = 0;
  private uses = 0;
  private counter = 0;
  private timestamp: ReturnType<typeof timestamp> | undefined;

  constructor(
    readonly words: Words,
    private readonly loader: FileLoader,
  ) {}

  begin(file: SourceFile): void {
    this.file = file;
    this.id = this.words.newExpansionId();
    this.consulted = [];
    this.repeatable = true;
  }

  macroOf(word: Word): Macro | undefined {
    if (word.notedBy !== this.id) {
      word.notedBy = this.id;
      this.consulted.push(word);
    }
    return word.macro;
  }

  countUse(offset: number): void {
    if (++this.uses > LIMITS.macroUses)
      throw new Mistake(`macros are used more often than the limit of ${LIMITS.macroUses}`, offset);
  }

  /** Expands the token just read from `lexer`, which began at `offset`, taking any arguments from there too. */
  expandUse(token: Token, lexer: Lexer, offset: number): Token[] {
    this.use = { name: token.text, offset };
    this.spentOnUse = 0;
    return this.expand([token], lexer);
  }

  expandArgument(tokens: readonly Token[]): readonly Token[] {
    if (!tokens.some((token) => token.word && this.macroOf(token.word))) return tokens;
    const { contexts, lexer } = this;
    if (++this.depth > LIMITS.macroDepth) this.fail(`macro calls nest deeper than the limit of ${LIMITS.macroDepth}`);
    const expanded = this.expand(tokens, undefined);
    this.depth--;
    this.contexts = contexts;
    this.lexer = lexer;
    return expanded;
  }

  spend(tokens: number): void {
    if ((this.spentOnUse += tokens) > LIMITS.macroTokens) {
      this.fail(`the expansion of ${this.use.name} passes the limit of ${LIMITS.macroTokens} tokens`);
    }
    if ((this.spent += tokens) > LIMITS.totalMacroTokens) {
      this.fail(`macro expansions together pass the limit of ${LIMITS.totalMacroTokens} tokens`);
    }
  }

  fail(message: string): never {
    throw new Mistake(message, this.use.offset, this.use.name.length);
  }

  private expand(tokens: readonly Token[], lexer: Lexer | undefined): Token[] {
    this.contexts = [{ tokens, macro: undefined, at: 0 }];
    this.lexer = lexer;
    const out: Token[] = [];
    for (let context = this.current(); context; context = this.current()) {
      const token = this.take(context);
      const macro = token.word && this.macroOf(token.word);
      if (!macro || (macro.parameters && !this.seesCall())) {
        // A long token costs as much as several short ones, or a few uses could exhaust memory.
        if (token.text.length > 16) this.spend(token.text.length >>> 4);
        out.push(token);
        continue;
      }
      const replacement = this.replacementOf(macro);
      this.spend(replacement.length + 1);
      macro.active = true;
      this.contexts.push({ tokens: replacement, macro, at: 0 });
      this.owedSpace = token.spaced;
    }
    if (this.owedSpace) out.push(OWED_SPACE);
    this.owedSpace = false;
    return out;
  }

  private replacementOf(macro: Macro): readonly Token[] {
    if (macro.parameters) return substitute(macro, this.readArguments(macro, macro.parameters.size), this);
    const { tokens, pastes } = bodyOf(macro, this.words);
    if (pastes) return substitute(macro, [], this);
    const builtIn = tokens.length === 0 && this.builtIn(macro.word.text);
    return builtIn ? [builtIn] : tokens;
  }

  private builtIn(name: string): Token | undefined {
    switch (name) {
      case '__DATE__':
      case '__TIME__':
        return makeToken('quoted', (this.timestamp ??= timestamp(new Date()))[name]);
      case '__TIMESTAMP__':
        return makeToken('quoted', fileTimestamp(this.loader.modified?.(this.file!.name)));
      case '__COUNTER__':
        this.repeatable = false;
        return makeToken('number', String(this.counter++));
      case '__LINE__':
        return makeToken('number', String(this.file!.lineOf(this.use.offset).line));
      case '__FILE__':
        return makeToken('quoted', toByteText(JSON.stringify(this.file!.lineOf(this.use.offset).file)));
    }
    return undefined;
  }

  /** The innermost context with tokens left. Leaving one lets its macro be expanded again. */
  private current(): Context | undefined {
    const { contexts } = this;
    while (contexts.length > 0) {
      const context = contexts[contexts.length - 1]!;
      if (context.at < context.tokens.length) {
        if (context.tokens[context.at] !== OWED_SPACE) return context;
        this.owedSpace = true;
      }
      if (context.macro) context.macro.active = false;
      contexts.pop();
    }
    return undefined;
  }

  private take(context: Context): Token {
    let token = context.tokens[context.at++]!;
    if (this.owedSpace) token = withSpace(token, true);
    this.owedSpace = false;
    return token.word?.macro?.active ? { ...token, word: undefined } : token;
  }

  private next(): Token | undefined {
    const context = this.current();
    if (context) return this.take(context);
    this.owedSpace = false;
    return this.lexer?.next();
  }

  private seesCall(): boolean {
    const context = this.current();
    return context ? context.tokens[context.at]!.text === '(' : (this.lexer?.sees(OPEN_PAREN) ?? false);
  }

  private readArguments(macro: Macro, wanted: number): Token[][] {
    const name = macro.word.text;
    let argument: Token[] = [];
    const args = [argument];
    this.next();
    for (let depth = 0; ;) {
      const token = this.next() ?? this.fail(`the arguments of the macro ${name} are never closed with ')'`);
      this.spend(1);
      if (token.text === '(') depth++;
      else if (token.text === ')' && depth-- === 0) break;
      const separates = token.text === ',' && depth === 0 && !(macro.variadic && args.length === wanted);
      if (separates) args.push((argument = []));
      else argument.push(argument.length > 0 ? token : withSpace(token, token.writtenSpaced));
    }

    if (wanted === 0 && args.length === 1 && argument.length === 0) return [];
    if (macro.variadic && args.length === wanted - 1) args.push([]);
    if (args.length !== wanted) {
      this.fail(`the macro ${name} takes ${wanted} argument${wanted === 1 ? '' : 's'}, but was given ${args.length}`);
    }
    return args;
  }
}
