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
import type { Word, Words } from '../source/words.js';
import { defineMacro, type Macro } from './macro.js';

type Conditional = `${'if' | 'elif'}${'' | 'def' | 'ndef'}` | 'else' | 'endif';
type StepKind = Conditional | 'define' | 'undef' | 'include' | 'error' | 'pragma' | 'ignored' | 'text';

/** Any other word after a `#` is text, which is what lets `#address-cells` through. */
export const DIRECTIVES: ReadonlyMap<string, StepKind> = new Map([
  ...(['define', 'undef', 'include', 'error', 'pragma'] as const).map((kind) => [kind, kind] as const),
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
/** By far the commonest directive, read in one go. */
const PLAIN_DEFINE = /#define[ \t]+([A-Za-z_]\w*)/y;

/** One way that a stretch of text came out, which holds whenever each of the words has the same macro again. */
export interface Expansion {
  readonly passage: Passage;
  readonly words: readonly Word[];
  readonly macros: readonly (Macro | undefined)[];
}

/** A directive, or the text between two. */
export interface Step {
  readonly kind: StepKind;
  readonly start: number;
  /** Just past the directive's name. */
  readonly operand: number;
  readonly end: number;
  /** The macro that the directive names. */
  word: Word | undefined;
  macro: Macro | undefined;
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
    macro: undefined,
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
      const end = logicalLineEnd(text, at);
      const directive = text.charCodeAt(at) === HASH ? this.directiveAt(text, at, end) : undefined;
      if (directive) {
        if (hasText) this.steps.push(makeStep('text', textStart, textStart, at));
        this.add(directive);
        textStart = end;
      }
      hasText = !directive;
      at = skipBlanks(text, hasText ? skip(PLAIN_LINES, text, end) : end, true);
    }
    if (hasText) this.steps.push(makeStep('text', textStart, textStart, text.length));
    const open = this.branches.pop();
    if (open) throw mistakeIn(open, `this #${open.kind} has no #endif`);
  }

  private directiveAt(text: string, start: number, end: number): Step | undefined {
    PLAIN_DEFINE.lastIndex = start;
    const defined = PLAIN_DEFINE.exec(text);
    if (defined) {
      const step = makeStep('define', start, start + '#define'.length, end);
      return this.nameMacro(step, defined[1]!, PLAIN_DEFINE.lastIndex);
    }

    const nameStart = skipBlanks(text, start + 1, false);
    const operand = wordEnd(text, nameStart);
    const kind = nameStart < end ? DIRECTIVES.get(text.slice(nameStart, operand)) : 'ignored';
    if (!kind) return undefined;
    const step = makeStep(kind, start, operand, end);
    if (kind !== 'define' && !kind.endsWith('def')) return step;

    const at = skipBlanks(text, operand, false);
    const after = wordEnd(text, at);
    if (CLASSES[codeAt(text, at)]! & LETTER) return this.nameMacro(step, text.slice(at, after), after);
    step.mistake = strayCharacterIn(text, at, at + 1) ?? mistakeIn(step, `#${kind} needs the name of a macro`);
    return step;
  }

  private nameMacro(step: Step, name: string, after: number): Step {
    step.word = this.words.get(name);
    try {
      if (step.kind === 'define') step.macro = defineMacro(step.word, this.words, this.file.text, after, step.end);
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      step.mistake = error;
    }
    return step;
  }

  private add(step: Step): void {
    if (this.steps.length > LIMITS.directives) {
      throw mistakeIn(step, `the file has more directives than the limit of ${LIMITS.directives}`);
    }
    if (step.end - step.start > LIMITS.directiveBytes)
      throw mistakeIn(step, `this directive is longer than the limit of ${LIMITS.directiveBytes >> 20} MiB`);
    if (step.kind !== 'define') this.linkBranch(step);
    this.steps.push(step);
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
