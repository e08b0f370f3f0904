import { closestName } from '../closest-name.js';
import { LIMITS } from '../limits.js';
import { strayCharacterIn } from '../parse/describe.js';
import { readable } from '../source/encoding.js';
import type { Inputs } from '../source/inputs.js';
import { Mistake } from '../source/mistake.js';
import type { Passage } from '../source/passage.js';
import { folderOf } from '../source/paths.js';
import { locateSite, type Site, type SourceFile } from '../source/source-file.js';
import { Condition } from './condition.js';
import { expandText } from './expand-text.js';
import { Expander } from './expander.js';
import type { Macro } from './macro.js';
import type { Expansion, Header, Outline, Step } from './outline.js';
import { Lexer, spell, makeToken, OWED_SPACE, type Token } from './tokens.js';

/** How many different expansions of one stretch of text are remembered. */
const EXPANSIONS_KEPT = 8;

const truth = (holds: boolean) => makeToken('number', holds ? '1' : '0', undefined, true);

/** The C preprocessor as the kernel runs it on device trees. It hands over passages, in order. */
export class Preprocessor {
  private readonly expander: Expander;
  private readonly defined: (readonly Macro[])[] = [];
  /** By contents, since a file can be reached by more than one path. */
  private readonly onceOnly = new Set<string>();
  private tested = 0;
  /** Where `#include_next` starts to look; undefined in the main file, where it is a plain `#include`. */
  private nextPath: number | undefined;

  constructor(
    private readonly inputs: Inputs,
    private readonly emit: (passage: Passage, from: Site | undefined) => void,
  ) {
    this.expander = new Expander(inputs.shelf.words, inputs.shelf.loader);
  }

  run(outline: Outline, from?: Site): void {
    const { file, steps } = outline;
    if (this.onceOnly.size > 0 && this.onceOnly.has(file.text)) return;
    this.inputs.enter(file, from);
    try {
      if (outline.mistake) throw outline.mistake;
      for (let index = 0; index < steps.length; index++) index = this.perform(outline, index, from);
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      const { message, offset, length, hint } = error;
      this.inputs.problems.stop(message, locateSite({ file, offset, length, from }), hint);
    }
  }

  /** Macros hang on words that the cache shares, so they must be taken off again, whatever happened. */
  release(): void {
    this.expander.words.anyLowerCase.macro = undefined;
    for (const macros of this.defined) {
      for (let index = 0; index < macros.length; index++) {
        const macro = macros[index]!;
        macro.word.macro = undefined;
        macro.active = false;
      }
    }
  }

  closestMacro(name: string): string | undefined {
    return closestName(
      name,
      this.defined.flat().flatMap(({ word }) => (word.macro ? [word.text] : [])),
    );
  }

  /** Returns the index of the last step that it dealt with. */
  private perform({ file, steps }: Outline, index: number, from: Site | undefined): number {
    let step = steps[index]!;
    if (step.mistake) throw step.mistake;
    this.inputs.charge(step.end - step.start, file, step.start, from);
    switch (step.kind) {
      case 'define':
        this.define(step.macros!);
        break;
      case 'undef':
        step.word!.macro = undefined;
        break;
      case 'text':
        this.emit(this.expand(file, step), from);
        break;
      case 'include':
      case 'include_next':
        this.include(file, step, from);
        break;
      case 'if':
      case 'ifdef':
      case 'ifndef':
        while (!this.isTaken(file, step, from)) step = steps[(index = step.next)]!;
        break;
      case 'elif':
      case 'elifdef':
      case 'elifndef':
      case 'else':
        // Reached from the end of the branch that was taken.
        while (step.kind !== 'endif') step = steps[(index = step.next)]!;
        break;
      case 'error': {
        const location = locateSite({ file, offset: step.start, length: step.end - step.start, from });
        this.inputs.problems.add(`#error ${readable(spell(this.lexer(file, step).rest())).slice(0, 500)}`, location);
        break;
      }
      case 'pragma':
        if (this.lexer(file, step).next()?.text === 'once') this.onceOnly.add(file.text);
    }
    return index;
  }

  private define(macros: readonly Macro[]): void {
    this.defined.push(macros);
    for (let index = 0; index < macros.length; index++) {
      const macro = macros[index]!;
      macro.word.macro = macro;
      if (macro.lowerCase) this.expander.words.anyLowerCase.macro = macro;
    }
  }

  private expand(file: SourceFile, step: Step): Passage {
    const known = (step.expansions ??= []);
    const fitting = known.find(stillHolds);
    if (fitting) return fitting.passage;

    this.expander.begin(file);
    const passage = expandText(file, step.start, step.end, this.expander);
    const words = this.expander.consulted;
    if (this.expander.repeatable) known.unshift({ passage, words, macros: words.map((word) => word.macro) });
    if (known.length > EXPANSIONS_KEPT) known.pop();
    this.inputs.shelf.weight += passage.text.length;
    return passage;
  }

  private isTaken(file: SourceFile, step: Step, from: Site | undefined): boolean {
    if (step.mistake) throw step.mistake;
    if (step.kind === 'else' || step.kind === 'endif') return true;
    this.inputs.charge(step.end - step.start, file, step.start, from);
    if (step.word) return (step.word.macro === undefined) === step.kind.endsWith('ndef');
    const fail = (message: string) => this.fail(file, step, message);
    const tokens = this.operands(file, step);
    if ((this.tested += tokens.length) > LIMITS.macroTokens) {
      fail(`conditions together pass the limit of ${LIMITS.macroTokens} tokens`);
    }
    return new Condition(tokens, fail).holds();
  }

  /** The rest of a directive with its macros expanded, and with `defined` and `__has_include` answered. */
  private operands(file: SourceFile, step: Step): Token[] {
    const lexer = this.lexer(file, step);
    const tokens: Token[] = [];
    this.expander.begin(file);
    for (let token = lexer.next(); token && tokens.length <= LIMITS.macroTokens; token = lexer.next()) {
      if (token.text === 'defined') {
        let name = lexer.next();
        const bracketed = name?.text === '(';
        if (bracketed) name = lexer.next();
        if (!name?.word || (bracketed && lexer.next()?.text !== ')')) this.fail(file, step, 'defined needs a name');
        tokens.push(truth(name.word.macro !== undefined));
      } else if (token.text === '__has_include' || token.text === '__has_include_next') {
        const [whole, header] = /^\s*\(\s*("[^"]*"|<[^>]*>)\s*\)/.exec(file.text.slice(lexer.at, step.end)) ?? [];
        if (!whole || !header) this.fail(file, step, `${token.text} needs a file name in parentheses`);
        lexer.seek(lexer.at + whole.length);
        tokens.push(truth(this.findHeader(file, header, token.text.endsWith('_next')).found !== undefined));
      } else {
        for (const output of this.expander.expandUse(token, lexer, lexer.at - token.text.length)) {
          if (output !== OWED_SPACE) tokens.push(output);
        }
      }
    }
    return tokens;
  }

  private include(file: SourceFile, step: Step, from: Site | undefined): void {
    const { included } = step;
    const { searchKey } = this.inputs;
    if (included?.searchKey === searchKey) {
      return this.enter(included.header, { file, offset: step.start, length: included.length, from });
    }
    const written = /^\s*("[^"]+"|<[^>]+>)/.exec(file.text.slice(step.operand, step.end));
    const header = written?.[1] ?? /^(?:"[^"]+"|<[^>]+>)/.exec(spell(this.operands(file, step)))?.[0];
    if (!header) this.fail(file, step, `#${step.kind} needs a file name, as "name" or <name>`);
    const end = written ? step.operand + written[0].length : step.end;
    const site = { file, offset: step.start, length: end - step.start, from };
    const isNext = step.kind === 'include_next';
    const { found, name, folders, firstPath } = this.findHeader(file, header, isNext);
    // A name that comes from a macro may differ next time, and so may the way that this file was reached.
    if (found && written && !isNext) step.included = { searchKey, header: found, length: site.length };
    this.enter(found ?? this.inputs.notFound(name, folders, site, firstPath), site);
  }

  private enter({ outline, nextPath }: Header, site: Site): void {
    const outer = this.nextPath;
    this.nextPath = nextPath;
    this.run(outline, site);
    this.nextPath = outer;
  }

  private findHeader(file: SourceFile, header: string, isNext: boolean) {
    const name = readable(header.slice(1, -1));
    const firstPath = isNext ? this.nextPath : undefined;
    const folders = header.startsWith('"') && firstPath === undefined ? [folderOf(file.name)] : [];
    const open = (path: string, nextPath: number) => {
      const outline = this.inputs.shelf.outline(path);
      return outline && { outline, nextPath };
    };
    return { name, folders, firstPath, found: this.inputs.find(name, folders, open, firstPath) };
  }

  private lexer(file: SourceFile, step: Step): Lexer {
    return new Lexer(this.inputs.shelf.words, file.text, step.operand, step.end);
  }

  private fail(file: SourceFile, step: Step, message: string): never {
    throw strayCharacterIn(file.text, step.start, step.end) ?? new Mistake(message, step.start, step.end - step.start);
  }
}

function stillHolds({ words, macros }: Expansion): boolean {
  for (let index = 0; index < words.length; index++) if (words[index]!.macro !== macros[index]) return false;
  return true;
}
