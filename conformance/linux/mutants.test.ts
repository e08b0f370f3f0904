import { isDeepStrictEqual } from 'node:util';
import { bootKernel } from '@sdk/linux';
import { keyOf, readAnswers, worded } from '@sdk/tests/kernel-answers';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { NEEDS, readKernel } from './guest.js';
import { STOCK_ANSWERS, STOCK_BOARDS, treeOf } from './mutants/boards.js';
import { mutantsOf } from './mutants/generate.js';

const LIVE = 24;

describeWith(['linux'], 'the mutants of a seed', () => {
  it('are the same each time, and others than those of another seed', () => {
    const boards = STOCK_BOARDS.slice(0, 1);
    expect(mutantsOf(boards, 'one', 8).slice(0, 4)).toEqual(mutantsOf(boards, 'one', 4));
    expect(mutantsOf(boards, 'two', 4)).not.toEqual(mutantsOf(boards, 'one', 4));
  });
});

describeWith(['linux', ...NEEDS], 'a real kernel on mutants of the stock boards', () => {
  const stored = readAnswers(STOCK_ANSWERS);
  const changesNothing = ({ board, answer }) =>
    Number(isDeepStrictEqual(answer, stored.find((each) => each.board === board && !each.edit)?.answer));
  // A hang would cost the whole time limit.
  const live = stored
    .filter(({ edit, answer }) => edit && answer.end !== 'time-limit')
    .sort((one, other) => changesNothing(one) - changesNothing(other))
    .slice(0, LIVE);

  it('has some that change its verdict', () => expect(live.map(changesNothing)).toContain(0));

  it.each(live.map((each) => [keyOf(each), each]))('agrees on %s', async (_key, mutant) => {
    const { linux } = await bootKernel(treeOf(mutant), { kernel: readKernel() });
    expect(linux.disagreements.map(worded)).toEqual(mutant.accepted ?? []);
  });
});
