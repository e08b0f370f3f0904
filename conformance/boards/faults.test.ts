import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { parseWiring, startingWiring } from '@sdk/board/wiring';
import { verdictsOf } from '@sdk/tests/lifecycle';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { describeWith } from '../support/needs.js';
import { findingsAddedBy, modelledBoards, statusOf, stockTree } from '../support/stock-board.js';

const casesIn = (file: string) => parse(readFileSync(join(import.meta.dirname, file), 'utf8'));

describeWith(['linux'], 'a real mistake', () => {
  it.each(casesIn('faults.yaml'))(
    '$name is one finding, with a line and a fix',
    ({ board, edit, wiring, finding, up, down }) => {
      const { report, added } = findingsAddedBy(board, edit, { wiring: wiring && parseWiring(wiring) });
      expect(added).toMatchObject([{ location: { line: expect.any(Number) }, fix: expect.any(String), ...finding }]);
      if (up) expect(statusOf(report, up)).toMatch(/^(up|assumed)$/);
      if (down) expect(statusOf(report, down)).toMatch(/^(failed|deferred)$/);
    },
  );
});

describeWith(['linux'], 'a correct edit', () => {
  it.each(casesIn('correct-edits.yaml'))('$name raises no alarm', ({ board, edit }) => {
    expect(findingsAddedBy(board, edit).added).toEqual([]);
  });
});

describeWith(['linux'], 'the starting wiring file', () => {
  it.each(modelledBoards(6))('of %s changes no verdict', (board) => {
    const tree = stockTree(board);
    const wired = boot(tree, { wiring: parseWiring(startingWiring(tree)) }).report();
    expect(verdictsOf(wired)).toEqual(verdictsOf(boot(tree).report()));
  });
});
