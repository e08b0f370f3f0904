import { leftAfterFailingAt, stepsOf } from '@sdk/tests/lifecycle';
import { expect, it } from 'vitest';
import { workingBoards } from '../../tests/test-support.js';

it.each(workingBoards.map((board) => [board.name, board]))(
  '%s leaves nothing behind after a failure at any step of any probe',
  (_name, { load, options }) => {
    const tree = load();
    const steps = stepsOf(tree, options);
    expect(steps.length).toBeGreaterThan(0);
    for (const step of steps)
      expect(leftAfterFailingAt(tree, step, options), `${step.device}: ${step.what}`).toEqual([]);
  },
);
