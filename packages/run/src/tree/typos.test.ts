import { expect, it } from 'vitest';
import { isTypoOf } from './typos.js';

const wordsUpTo = (length) =>
  length === 0 ? [''] : ['', ...wordsUpTo(length - 1).flatMap((rest) => [...'abc'].map((first) => first + rest))];

function typosOf(word) {
  const typos = new Set();
  for (let at = 0; at <= word.length; at++) {
    const [before, after] = [word.slice(0, at), word.slice(at)];
    typos.add(before + after.slice(1)).add(before + after.slice(1, 2) + after.slice(0, 1) + after.slice(2));
    for (const letter of 'abc') typos.add(before + letter + after).add(before + letter + after.slice(1));
  }
  typos.delete(word);
  return typos;
}

it('knows every word that is one letter added, dropped, changed or swapped away, and no other', () => {
  const words = wordsUpTo(5);
  for (const word of wordsUpTo(4)) {
    expect(new Set(words.filter((other) => isTypoOf(word, other)))).toEqual(typosOf(word));
  }
});
