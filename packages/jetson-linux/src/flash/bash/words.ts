import type { ParameterExpansionPart, ParsedScript, Word, WordPart } from 'unbash';
import { escapeRegExp, globSource, regExpOf, removeMatch } from './patterns.js';
import { concat, isUnknown, whenKnown, type Unknown, type Value } from './values.js';

/** What expanding a word needs of the shell. */
export interface WordContext {
  /** Undefined if it is unset. */
  parameter(name: string): Value | undefined;
  positionals(): readonly Value[];
  assign(name: string, value: Value): void;
  outputOf(script: ParsedScript): Value;
  /** Something outside the subset, in the command that is being followed. */
  unknown(cause: string): Unknown;
  /** Arithmetic is outside the subset, and may assign to the names in it. */
  arithmetic(text: string): Unknown;
}

/** A stretch of a word. Unquoted text is a pattern where one is wanted, and an unquoted expansion is also split. */
interface Piece {
  readonly value: Value;
  readonly kind: 'quoted' | 'literal' | 'expansion';
  /** For a literal, with its backslashes. */
  readonly text?: string;
}

const ALL_ARGUMENTS = /^"?\$(@|\{@\})"?$/;

export class Words {
  constructor(private readonly shell: WordContext) {}

  /** As on the right of an assignment. */
  text(word: Word | undefined): Value {
    return concat(this.piecesOf(word).map(({ value }) => value));
  }

  /** As among a command's arguments. */
  fields(word: Word): Value[] {
    if (ALL_ARGUMENTS.test(word.text) && word.text.startsWith('"')) return [...this.shell.positionals()];
    const pieces = this.piecesOf(word);
    const whole = concat(pieces.map(({ value }) => value));
    if (isUnknown(whole)) return [whole];
    const isGlob = ({ kind, value, text = value as string }: Piece) =>
      kind !== 'quoted' && /[*?]|\[.+\]/.test(text.replace(/\\./g, ''));
    if (pieces.some(isGlob)) return [this.shell.unknown(`the files that match ${word.text}`)];

    const fields: (string | undefined)[] = [undefined];
    for (const { kind, value } of pieces) {
      const texts = kind === 'expansion' ? (value as string).split(/[ \t\n]+/) : [value as string];
      texts.forEach((text, index) => {
        if (index > 0) fields.push(undefined);
        if (text || kind === 'quoted') fields.push((fields.pop() ?? '') + text);
      });
    }
    return fields.filter((field) => field !== undefined);
  }

  /** A glob, between two pieces of a regular expression. */
  glob(word: Word, [before, after] = ['^', '$'], flags = 's'): RegExp | Unknown {
    return this.compile(word, globSource, (source) => regExpOf(`${before}${source}${after}`, flags));
  }

  /** As on the right of `=~`. */
  regExp(word: Word): RegExp | Unknown {
    return this.compile(word, (text) => text, regExpOf);
  }

  private compile(word: Word, unquoted: (text: string) => string, make: (source: string) => RegExp | undefined) {
    const source = concat(
      this.piecesOf(word).map(({ kind, value, text }) =>
        whenKnown([text ?? value], kind === 'quoted' ? escapeRegExp : unquoted),
      ),
    );
    return isUnknown(source) ? source : (make(source) ?? this.shell.unknown(`the pattern ${word.text}`));
  }

  private piecesOf(word: Word | undefined): Piece[] {
    if (!word) return [];
    if (word.text.startsWith('~')) return [{ kind: 'quoted', value: this.shell.unknown('a home folder') }];
    return word.parts?.map((part) => this.pieceOf(part)) ?? [{ kind: 'literal', value: word.value, text: word.text }];
  }

  private pieceOf(part: WordPart): Piece {
    const { shell } = this;
    switch (part.type) {
      case 'Literal':
      case 'Glob':
        return { kind: 'literal', value: part.value, text: part.text };
      case 'SingleQuoted':
      case 'AnsiCQuoted':
        return { kind: 'quoted', value: part.value };
      case 'DoubleQuoted':
        return { kind: 'quoted', value: concat(part.parts.map((inner) => this.pieceOf(inner).value)) };
      case 'SimpleExpansion':
        return { kind: 'expansion', value: shell.parameter(part.text.slice(1)) ?? '' };
      case 'ParameterExpansion':
        return { kind: 'expansion', value: this.expand(part) ?? shell.unknown(part.text) };
      case 'CommandExpansion':
        return { kind: 'expansion', value: part.script ? shell.outputOf(part.script) : shell.unknown(part.text) };
      case 'ArithmeticExpansion':
        return { kind: 'expansion', value: shell.arithmetic(part.text) };
      default:
        return { kind: 'quoted', value: shell.unknown(part.text) };
    }
  }

  /** Undefined for a form outside the subset. */
  private expand({ parameter, prefix, index, operation }: ParameterExpansionPart): Value | undefined {
    const { shell } = this;
    if (index && !(parameter === 'BASH_SOURCE' && index.text === '0')) return undefined;
    const name = prefix === '!' ? shell.parameter(parameter) : parameter;
    if (name === undefined || isUnknown(name)) return name;
    const value = shell.parameter(name);
    if (isUnknown(value)) return operation || prefix ? { ...value, prefix: undefined } : value;
    const text = value ?? '';
    if (prefix === '#') return /^[@*]$/.test(name) ? undefined : String(text.length);

    switch (operation?.type) {
      case undefined:
        return text;
      case 'Default': {
        const { operator, operand } = operation;
        const isSet = operator.startsWith(':') ? text !== '' : value !== undefined;
        if (operator.endsWith('+')) return isSet ? this.text(operand) : '';
        if (isSet || operator.endsWith('?')) return isSet ? text : undefined;
        const fallback = this.text(operand);
        if (operator.endsWith('=')) shell.assign(name, fallback);
        return fallback;
      }
      case 'Remove': {
        const pattern = this.glob(operation.operand);
        return pattern instanceof RegExp ? removeMatch(text, operation.operator, pattern) : pattern;
      }
      case 'Replace': {
        const { operator } = operation;
        if (!operation.pattern.text || text === '') return operator.length === 1 && text !== '' ? text : undefined;
        const ends: [string, string] = [operator === '/#' ? '^' : '', operator === '/%' ? '$' : ''];
        const pattern = this.glob(operation.pattern, ends, operator === '//' ? 'gs' : 's');
        if (!(pattern instanceof RegExp)) return pattern;
        // Releases of bash differ on `&`.
        return whenKnown([this.text(operation.replacement)], (replacement = '') =>
          replacement.includes('&') ? undefined : text.replace(pattern, (match: string) => match && replacement),
        );
      }
      case 'Slice':
        return whenKnown(
          [this.text(operation.offset), operation.length ? this.text(operation.length) : `${text.length}`],
          (...bounds) =>
            bounds.every((bound) => /^(0|[1-9]\d*)$/.test(bound)) && !/^[@*]$/.test(name)
              ? text.slice(Number(bounds[0])).slice(0, Number(bounds[1]))
              : undefined,
        );
      case 'CaseModification': {
        if (operation.operand?.text) return undefined;
        const count = operation.operator.length === 2 ? text.length : 1;
        const head = text.slice(0, count);
        return (operation.operator.startsWith('^') ? head.toUpperCase() : head.toLowerCase()) + text.slice(count);
      }
      default:
        return undefined;
    }
  }
}
