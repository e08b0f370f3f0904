import { LIMITS } from '../limits.js';
import { strayCharacterIn } from '../parse/describe.js';
import {
  APOSTROPHE,
  BLANK,
  CLASSES,
  commentEnd,
  HASH,
  LETTER,
  codeAt,
  NEWLINE,
  QUOTE,
  quotedEnd,
  SLASH,
  wordEnd,
} from '../source/characters.js';
import { Mistake } from '../source/mistake.js';
import type { Passage } from '../source/passage.js';
import type { SourceFile } from '../source/source-file.js';
import type { Word, Words } from '../source/words.js';
import { Macro } from './macro.js';

const DIRECTIVES = [
  'define',
  'undef',
  'include',
  'if',
  'ifdef',
  'ifndef',
  'elif',
  'elifdef',
  'elifndef',
  'else',
  'endif',
  'error',
  'warning',
  'pragma',
  'line',
  'ident',
] as const;

type StepKind = (typeof DIRECTIVES)[number] | 'text';

/** One way that a stretch of text came out, which holds whenever each of the words has the same macro again. */
export interface Expansion {
  readonly passage: Passage;
  readonly words: readonly Word[];
  readonly macros: readonly (Macro | undefined)[];
}

/** A directive, or the text between two. */
export class Step {
  /** The macro that the directive names. */
  word: Word | undefined = undefined;
  macro: Macro | undefined = undefined;
  /** For a branch of a conditional, the index of the next branch or of the `#endif`. */
  next = 0;
  expansions: Expansion[] | undefined = undefined;
  /** What is wrong with the directive, which matters only if it is reached. */
  mistake: Mistake | undefined = undefined;

  constructor(
    readonly kind: StepKind,
    readonly start: number,
    /** Just past the directive's name. */
    readonly operand: number,
    readonly end: number,
  ) {}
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
        if (hasText) this.steps.push(new Step('text', textStart, textStart, at));
        this.add(directive);
        textStart = end;
      }
      hasText = !directive;
      at = skipBlanks(text, end, true);
    }
    if (hasText) this.steps.push(new Step('text', textStart, textStart, text.length));
    const open = this.branches.pop();
    if (open) throw mistakeIn(open, `this #${open.kind} has no #endif`);
  }

  /** Any other word after a `#` is text, which is what lets `#address-cells` through. */
  private directiveAt(text: string, start: number, end: number): Step | undefined {
    const nameStart = skipBlanks(text, start + 1, false);
    if (nameStart >= end) return new Step('ident', start, end, end);
    const operand = wordEnd(text, nameStart);
    const kind = DIRECTIVES.find((name) => name.length === operand - nameStart && text.startsWith(name, nameStart));
    if (!kind) return undefined;

    const step = new Step(kind, start, operand, end);
    if (kind === 'define' || kind.endsWith('def')) this.readMacroName(text, step);
    return step;
  }

  private readMacroName(text: string, step: Step): void {
    const start = skipBlanks(text, step.operand, false);
    if (!(CLASSES[codeAt(text, start)]! & LETTER)) {
      step.mistake =
        strayCharacterIn(text, start, start + 1) ?? mistakeIn(step, `#${step.kind} needs the name of a macro`);
      return;
    }
    const end = wordEnd(text, start);
    step.word = this.words.get(text, start, end);
    try {
      if (step.kind === 'define') step.macro = new Macro(step.word, this.words, text, end, step.end);
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      step.mistake = error;
    }
  }

  private add(step: Step): void {
    const { kind } = step;
    if (this.steps.length > LIMITS.directives) {
      throw mistakeIn(step, `the file has more directives than the limit of ${LIMITS.directives}`);
    }
    if (kind.startsWith('el') || kind === 'endif') {
      const previous = this.branches.pop();
      if (!previous) throw mistakeIn(step, `this #${kind} has no #if`);
      if (previous.kind === 'else' && kind !== 'endif') throw mistakeIn(step, `#${kind} cannot come after #else`);
      previous.next = this.steps.length;
    }
    if (kind.startsWith('if') || kind.startsWith('el')) this.branches.push(step);
    this.steps.push(step);
  }
}

const mistakeIn = (step: Step, message: string) => new Mistake(message, step.start, step.operand - step.start);

function skipComment(text: string, at: number): number {
  const end = commentEnd(text, at);
  if (end < 0) throw new Mistake("this comment is never closed with '*/'", at, 2);
  return end;
}

function skipBlanks(text: string, at: number, acrossLines: boolean): number {
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === NEWLINE && !acrossLines) break;
    const after = CLASSES[code]! & BLANK ? at + 1 : code === SLASH ? skipComment(text, at) : at;
    if (after === at) break;
    at = after;
  }
  return at;
}

/** A comment can carry a line on past a newline. */
function logicalLineEnd(text: string, at: number): number {
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code > SLASH) at++;
    else if (code === NEWLINE) break;
    else if (code === SLASH) at = Math.max(at + 1, skipComment(text, at));
    else if (code === QUOTE || code === APOSTROPHE) at = quotedEnd(text, at);
    else at++;
  }
  return at;
}
