import { NS_PER } from '../describe.js';
import { unknown, UsageError } from '../errors.js';

/** Splits a line at spaces. Quotes keep a name together, and a `#` at the start of a word begins a comment. */
export function wordsOf(line: string): string[] {
  const words: string[] = [];
  for (const [word, quoted] of line.matchAll(/"([^"]*)"|\S+/g)) {
    if (word.startsWith('#')) break;
    if (quoted === undefined && word.startsWith('"'))
      throw new UsageError(`the quote before ${word.slice(1)} is never closed`);
    words.push(quoted ?? word);
  }
  return words;
}

export const quoted = (word: string): string => (/\s/.test(word) ? `"${word}"` : word);

export function parseNumber(text: string, what: string, largest = Number.MAX_SAFE_INTEGER): number {
  const digits = text.replaceAll('_', '');
  if (!/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(digits)) {
    throw new UsageError(`"${text}" is not a number; write ${what} as 12, 0xc or 0b1100`);
  }
  if (Number(digits) > largest) throw new UsageError(`${text} is too large for ${what}, which goes up to ${largest}`);
  return Number(digits);
}

/** In nanoseconds. */
export function parseTime(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)(s|ms|us|ns)$/.exec(text.replace(/[µμ]/, 'u')) ?? [];
  if (!unit) throw new UsageError(`"${text}" is not a time; write it as 2s, 1.5ms, 40us or 100ns`);
  return Math.round(Number(amount) * NS_PER[unit as keyof typeof NS_PER]);
}

export function choose<T>(noun: string, written: string, choices: Readonly<Record<string, T>>): T {
  if (!Object.hasOwn(choices, written)) throw unknown(noun, written, Object.keys(choices));
  return choices[written] as T;
}
