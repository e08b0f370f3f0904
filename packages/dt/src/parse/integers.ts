import { LIMITS } from '../limits.js';
import {
  APOSTROPHE,
  CLASSES,
  CLOSE_PAREN,
  codeAt,
  COLON,
  DIGIT,
  HEX_VALUES,
  LETTER,
  LOWER_X,
  MINUS,
  OPEN_PAREN,
  wordEnd,
  ZERO,
} from '../source/characters.js';
import { Mistake } from '../source/mistake.js';
import { strayCharacterIn } from './describe.js';
import { applyOperator, PRECEDENCE } from './operators.js';
import { END, type Scanner } from './scanner.js';

/** An unsigned 64-bit value: a number wherever that is exact, since bigints are slow. */
export type Integer = number | bigint;

const QUESTION = 0x3f;
const TILDE = 0x7e;
const EXCLAMATION = 0x21;
const LARGEST_NUMBER = BigInt(Number.MAX_SAFE_INTEGER);

/** The operators that start with each character, the longer ones first. */
const OPERATORS = new Map<number, { text: string; precedence: number }[]>();
for (const [text, precedence] of [...PRECEDENCE].sort(([a], [b]) => b.length - a.length)) {
  OPERATORS.set(text.charCodeAt(0), [...(OPERATORS.get(text.charCodeAt(0)) ?? []), { text, precedence }]);
}

function narrow(value: bigint): Integer {
  const wrapped = BigInt.asUintN(64, value);
  return wrapped <= LARGEST_NUMBER ? Number(wrapped) : wrapped;
}

/** Reads a number, a character, or an expression in parentheses. */
export function readInteger(scanner: Scanner, wanted = 'a number', depth = 0): Integer {
  const code = scanner.peek();
  if (code === OPEN_PAREN) {
    scanner.at++;
    const value = readChoice(scanner, depth + 1);
    if (!scanner.accept(CLOSE_PAREN)) throw scanner.unexpected("an operator or ')'");
    return value;
  }
  const kind = code === END ? 0 : CLASSES[code]!;
  if (kind & DIGIT) return readLiteral(scanner);
  if (code === APOSTROPHE) return readCharacter(scanner);
  if (kind & LETTER) throw notAMacro(scanner, 'a number');
  throw scanner.unexpected(
    wanted,
    code === MINUS ? 'a negative number or an expression needs parentheses: (-1)' : undefined,
  );
}

export function notAMacro({ text, at }: Scanner, wanted: string): Mistake {
  const end = wordEnd(text, at);
  const word = text.slice(at, Math.min(end, at + 100));
  const mistake = new Mistake(`'${word}' is not ${wanted}, and is not expanded as a macro here`, at, end - at);
  mistake.unknownWord = word;
  return strayCharacterIn(text, end, end + 1) ?? mistake;
}

export function readLiteral(scanner: Scanner): Integer {
  const { text, at: start } = scanner;
  const hexadecimal = text.charCodeAt(start) === ZERO && (codeAt(text, start + 1) | 0x20) === LOWER_X;
  const base = hexadecimal ? 16 : text.charCodeAt(start) === ZERO ? 8 : 10;
  const first = hexadecimal ? start + 2 : start;
  let value = 0;
  let at = first;
  for (let digit; at < text.length && (digit = HEX_VALUES[text.charCodeAt(at)]!) < base; at++)
    value = value * base + digit;

  const end = (scanner.at = CLASSES[codeAt(text, at)]! & (LETTER | DIGIT) ? wordEnd(text, at) : at);
  if (at === first || (end > at && !/^(?:U|U?LL?)$/.test(text.slice(at, end)))) {
    const hint = base === 8 && /[89]/.test(text[at] ?? '') ? 'a leading 0 makes a number octal' : undefined;
    throw new Mistake(
      `'${text.slice(start, Math.min(end, start + 100))}' is not a valid number`,
      start,
      end - start,
      hint,
    );
  }
  if (value <= Number.MAX_SAFE_INTEGER) return value;
  const exact = value < 2 ** 65 ? BigInt((base === 8 ? '0o' : '') + text.slice(start, at)) : undefined;
  if (exact === undefined || exact >> 64n) throw new Mistake('this number does not fit in 64 bits', start, end - start);
  return exact;
}

function readCharacter(scanner: Scanner): number {
  const start = scanner.at;
  const text = scanner.quoted();
  if (text.length === 1) return text.charCodeAt(0);
  throw new Mistake(`a character literal holds one byte, not ${text.length}`, start, scanner.at - start);
}

function readChoice(scanner: Scanner, depth: number): Integer {
  const test = readBinary(scanner, 1, depth);
  if (!scanner.accept(QUESTION)) return test;
  const yes = readChoice(scanner, depth + 1);
  scanner.expect(COLON);
  const no = readChoice(scanner, depth + 1);
  return test ? yes : no;
}

function readBinary(scanner: Scanner, lowest: number, depth: number): Integer {
  let left = readUnary(scanner, depth);
  for (;;) {
    const operator = operatorAt(scanner);
    if (!operator || operator.precedence < lowest) return left;
    const { at } = scanner;
    scanner.at += operator.text.length;
    const right = readBinary(scanner, operator.precedence + 1, depth);
    if (right === 0 && (operator.text === '/' || operator.text === '%')) throw new Mistake('division by zero', at);
    left = quickly(operator.text, left, right) ?? narrow(applyOperator(operator.text, BigInt(left), BigInt(right)));
  }
}

function operatorAt(scanner: Scanner) {
  const candidates = OPERATORS.get(scanner.peek());
  const second = codeAt(scanner.text, scanner.at + 1);
  return candidates?.find(({ text }) => text.length === 1 || text.charCodeAt(1) === second);
}

function readUnary(scanner: Scanner, depth: number): Integer {
  const code = scanner.peek();
  if (depth > LIMITS.expressionDepth) {
    throw new Mistake(`the expression nests deeper than the limit of ${LIMITS.expressionDepth}`, scanner.at);
  }
  if (code !== MINUS && code !== TILDE && code !== EXCLAMATION) return readInteger(scanner, 'a number', depth);
  scanner.at++;
  const value = readUnary(scanner, depth + 1);
  if (code === EXCLAMATION) return value ? 0 : 1;
  return narrow(code === MINUS ? -BigInt(value) : ~BigInt(value));
}

/** The common operations on 32-bit values, where doubles are exact. */
function quickly(operator: string, a: Integer, b: Integer): number | undefined {
  if (typeof a !== 'number' || typeof b !== 'number' || a > 0xffffffff || b > 0xffffffff) return undefined;
  switch (operator) {
    case '|':
      return (a | b) >>> 0;
    case '&':
      return (a & b) >>> 0;
    case '+':
      return a + b;
    case '-':
      return a >= b ? a - b : undefined;
    case '*':
      return exact(a * b);
    case '<<':
      return b < 31 ? exact(a * (1 << b)) : undefined;
    case '>>':
      return b < 32 ? a >>> b : 0;
    default:
      return undefined;
  }
}

const exact = (value: number) => (value <= Number.MAX_SAFE_INTEGER ? value : undefined);
