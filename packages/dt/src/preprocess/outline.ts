import { LIMITS } from '../limits.js';
import { strayCharacterIn } from '../parse/describe.js';
import {
  CLASSES,
  codeAt,
  commentEnd,
  HASH,
  LETTER,
  NEWLINE,
  quotedEnd,
  skip,
  SLASH,
  wordEnd,
} from '../source/characters.js';
import { Mistake } from '../source/mistake.js';
import type { Passage } from '../source/passage.js';
import type { SourceFile } from '../source/source-file.js';
import { IDENTIFIER, type Word, type Words } from '../source/words.js';
import { defineMacro, type Macro } from './macro.js';

type Conditional = `${'if' | 'elif'}${'' | 'def' | 'ndef'}` | 'else' | 'endif';
type StepKind = Conditional | 'define' | 'undef' | 'include' | 'include_next' | 'error' | 'pragma' | 'ignored' | 'text';

/** Any other word after a `#` is text, which is what lets `#address-cells` through. */
export const DIRECTIVES: ReadonlyMap<string, StepKind> = new Map([
  ...(['define', 'undef', 'include', 'include_next', 'error', 'pragma'] as const).map((kind) => [kind, kind] as const),
  ...(['if', 'ifdef', 'ifndef', 'elif', 'elifdef', 'elifndef', 'else', 'endif'] as const).map(
    (kind) => [kind, kind] as const,
  ),
  ...['warning', 'line', 'ident'].map((name) => [name, 'ignored'] as const),
]);

/** Lines without a comment that cannot be directives. The bounds keep the pattern's own stack small. */
const PLAIN_LINES = /(?:[^\n#/]*(?:#(?:address|size)[^\n/]*)?\n){0,500}/y;
const PLAIN_CHARACTERS = /[^\n/"']*/y;
const BLANKS = /[ \t\v\f]*/y;
const BLANK_LINES = /[ \t\v\f\n]*/y;
/** By far the commonest directive: no parameters or quotes, and at most a short comment. */
const PLAIN_DEFINE = /#define[ \t]+(?=[A-Za-z_])/y;
const PLAIN_BODY = /[ \t][^\n/"']{0,500}(?:\/\*[^*\n]{0,500}\*\/)?(?=\n)/y;

/** One way that a stretch of text came out, which holds whenever each of the words has the same macro again. */
export interface Expansion {
  readonly passage: Passage;
  readonly words: readonly Word[];
  readonly macros: readonly (Macro | undefined)[];
}

/** An included file, and the index of the include path at which an `#include_next` in it starts to look. */
export interface Header {
  readonly outline: Outline;
  readonly nextPath: number;
}

/** A directive, a run of `#define`s, or the text between two of those. */
export interface Step {
  readonly kind: StepKind;
  readonly start: number;
  /** Just past the directive's name. */
  readonly operand: number;
  end: number;
  /** The macro that an `#undef` or a conditional names. */
  word: Word | undefined;
  macros: Macro[] | undefined;
  /** Where an `#include` led, and with which include paths. */
  included: { readonly searchKey: string; readonly header: Header; readonly length: number } | undefined;
  /** For a branch of a conditional, the index of the next branch or of the `#endif`. */
  next: number;
  expansions: Expansion[] | undefined;
  /** What is wrong with the directive, which matters only if it is reached. */
  mistake: Mistake | undefined;
}

function makeStep(kind: StepKind, start: number, operand: number, end: number): Step {
  return {
    kind,
    start,
    operand,
    end,
    word: undefined,
    macros: undefined,
    included: undefined,
    next: 0,
    expansions: undefined,
    mistake: undefined,
  };
}

/** A file cut into steps. This does not depend on any macro, so it is done once. */
export class Outline {
  readonly steps: Step[] = [];
  /** What makes the whole file unusable. */
  readonly mistake: Mistake | undefined;
  private readonly branches: Step[] = [];
  private directives = 0;

  constructor(
    readonly file: SourceFile,
    private readonly words: Words,
  ) {
    try {
      this.scan(file.text);
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      this.mistake = error;
    }
  }

  private scan(text: string): void {
    let textStart = 0;
    let hasText = false;
    for (let at = skipBlanks(text, 0, true); at < text.length;) {
      const afterDefine = hasText ? at : this.addPlainDefine(text, at);
      if (afterDefine > at) {
        at = skipBlanks(text, (textStart = afterDefine), true);
        continue;
      }
      const end = logicalLineEnd(text, at);
      const kind = text.charCodeAt(at) === HASH ? directiveAt(text, at, end) : undefined;
      if (kind) {
        if (hasText) this.steps.push(makeStep('text', textStart, textStart, at));
        this.add(kind, at, end);
        textStart = end;
      }
      hasText = !kind;
      at = skipBlanks(text, hasText ? skip(PLAIN_LINES, text, end) : end, true);
    }
    if (hasText) this.steps.push(makeStep('text', textStart, textStart, text.length));
    const open = this.branches.pop();
    if (open) throw mistakeIn(open, `this #${open.kind} has no #endif`);
  }

  /** A short cut. Returns where the line ends, or `start` if it is not that plain. */
  private addPlainDefine(text: string, start: number): number {
    const name = skip(PLAIN_DEFINE, text, start);
    if (name === start || this.directives >= LIMITS.directives) return start;
    const word = this.words.read(text, name, IDENTIFIER);
    const body = name + word.text.length;
    const end = skip(PLAIN_BODY, text, body);
    if (end === body || end - start > LIMITS.directiveBytes) return start;
    this.directives++;
    this.addMacro(defineMacro(word, this.words, text, body, end), start, end);
    return end;
  }

  private add(kind: StepKind, start: number, end: number): void {
    const { text } = this.file;
    const operand = wordEnd(text, skipBlanks(text, start + 1, false));
    if (++this.directives > LIMITS.directives || end - start > LIMITS.directiveBytes) {
      const message =
        end - start > LIMITS.directiveBytes
          ? `this directive is longer than the limit of ${LIMITS.directiveBytes >> 20} MiB`
          : `the file has more directives than the limit of ${LIMITS.directives}`;
      throw new Mistake(message, start, operand - start);
    }

    let word: Word | undefined;
    let mistake: Mistake | undefined;
    if (kind === 'define' || kind.endsWith('def')) {
      const at = skipBlanks(text, operand, false);
      try {
        if (!(CLASSES[codeAt(text, at)]! & LETTER)) {
          const nameless = new Mistake(`#${kind} needs the name of a macro`, start, operand - start);
          throw strayCharacterIn(text, at, at + 1) ?? nameless;
        }
        word = this.words.read(text, at, IDENTIFIER);
        if (kind === 'define') {
          return this.addMacro(defineMacro(word, this.words, text, at + word.text.length, end), start, end);
        }
      } catch (error) {
        if (!(error instanceof Mistake)) throw error;
        mistake = error;
      }
    }
    const step = makeStep(kind, start, operand, end);
    step.word = word;
    step.mistake = mistake;
    this.linkBranch(step);
    this.steps.push(step);
  }

  private addMacro(macro: Macro, start: number, end: number): void {
    const { steps } = this;
    if (steps.length === 0 || !steps[steps.length - 1]!.macros) steps.push(makeStep('define', start, start, end));
    const run = steps[steps.length - 1]!;
    (run.macros ??= []).push(macro);
    run.end = end;
  }

  private linkBranch(step: Step): void {
    const { kind } = step;
    if (kind.startsWith('el') || kind === 'endif') {
      const previous = this.branches.pop();
      if (!previous) throw mistakeIn(step, `this #${kind} has no #if`);
      if (previous.kind === 'else' && kind !== 'endif') throw mistakeIn(step, `#${kind} cannot come after #else`);
      previous.next = this.steps.length;
    }
    if (kind.startsWith('if') || kind.startsWith('el')) this.branches.push(step);
  }
}

function directiveAt(text: string, start: number, end: number): StepKind | undefined {
  const name = skipBlanks(text, start + 1, false);
  return name < end ? DIRECTIVES.get(text.slice(name, wordEnd(text, name))) : 'ignored';
}

const mistakeIn = (step: Step, message: string) => new Mistake(message, step.start, step.operand - step.start);

function skipComment(text: string, at: number): number {
  const end = commentEnd(text, at);
  if (end < 0) throw new Mistake("this comment is never closed with '*/'", at, 2);
  return end;
}

function skipBlanks(text: string, at: number, acrossLines: boolean): number {
  for (;;) {
    at = skip(acrossLines ? BLANK_LINES : BLANKS, text, at);
    const after = codeAt(text, at) === SLASH ? skipComment(text, at) : at;
    if (after === at) return at;
    at = after;
  }
}

/** A comment can carry a line on past a newline. */
function logicalLineEnd(text: string, at: number): number {
  for (;;) {
    at = skip(PLAIN_CHARACTERS, text, at);
    if (at === text.length || text.charCodeAt(at) === NEWLINE) return at;
    at = text.charCodeAt(at) === SLASH ? Math.max(at + 1, skipComment(text, at)) : quotedEnd(text, at);
  }
}
