import { expect, it } from 'vitest';
import { formatVcd } from './vcd.js';

const signal = (name, ...changes) => ({ scope: 'gpio', name, changes: changes.map(([ns, level]) => ({ ns, level })) });
const bodyOf = (text) => text.split('$enddefinitions $end\n')[1].trim().split('\n').join(' ');

it('merges signals in order of time, unknown until their first change', () => {
  const text = formatVcd([signal('a', [0, 'z'], [100, '1']), signal('b', [50.4, '0'], [60, '0'], [100, '1'])]);
  expect(bodyOf(text)).toBe('#0 z! x" #50 0" #100 1! 1" #102');
});

it('keeps a pulse of no length visible', () => {
  expect(bodyOf(formatVcd([signal('a', [0, '0'], [7, '1'], [7, '0'])]))).toBe('#0 0! #7 1! #8 0! #10');
});

it('keeps text from the tree out of the syntax, and every name and code apart', () => {
  const text = formatVcd(Array.from({ length: 200 }, () => signal('5V $end\n[hub]')));
  const declared = [...text.matchAll(/^\$var wire 1 (\S+) (\S+) \$end$/gm)];
  expect(declared[1][2]).toBe('5V_end_hub__2');
  expect([1, 2].map((part) => new Set(declared.map((match) => match[part])).size)).toEqual([200, 200]);
});
