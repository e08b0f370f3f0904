import { boot } from '@sdk/board';
import { faultyOutputOf, malformingEdits } from '@sdk/tests/mutants';
import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { modelledBoards, stockTree } from '../support/stock-board.js';
import { disabling, dropping, nodesThatMatter, shiftingCells, swappingNames } from './mutations.js';

/** Of each of the four kinds, on each board. Raise it, or change the seed, to search further. */
const SAMPLES = Number(process.env.MUTATION_SAMPLES ?? 4);
const SEED = Number(process.env.MUTATION_SEED ?? 1);

const BOARDS = modelledBoards(Number(process.env.MUTATION_BOARDS ?? 3));

const isUp = ({ status }) => status === 'up' || status === 'assumed';
const isDown = ({ status }) => status === 'failed' || status === 'deferred';

describeWith(['linux'], 'one seeded mutation of a modelled board', () => {
  const totals = { boards: 0, mutations: 0, harmful: 0 };
  afterAll(() =>
    console.log(`${totals.mutations} mutations of ${totals.boards} boards; ${totals.harmful} took a device down`),
  );

  it.each(BOARDS)('never crashes on %s, and is named whenever a device goes down', (board) => {
    const stock = boot(stockTree(board));
    const wasUp = new Set(
      stock
        .report()
        .devices.filter(isUp)
        .map(({ path }) => path),
    );
    const { all, suppliers } = nodesThatMatter(stock);
    const mutations = [disabling(suppliers), dropping(all), swappingNames(all), shiftingCells(all)].flatMap((kind) => {
      const length = Math.min(SAMPLES, kind.length);
      return fc.sample(fc.shuffledSubarray(kind, { minLength: length, maxLength: length }), {
        seed: SEED + totals.boards,
        numRuns: 1,
      })[0];
    });
    totals.boards++;

    const missed = mutations.flatMap(({ node, edit }) => {
      const { devices, findings } = boot(stockTree(board, edit)).report();
      const lost = devices.filter((device) => isDown(device) && wasUp.has(device.path)).map(({ path }) => path);
      totals.mutations++;
      totals.harmful += Math.sign(lost.length);
      const naming = findings.filter((finding) =>
        [finding, ...finding.related].some((site) => site.node === node.path),
      );
      if (lost.every((path) => naming.some(({ affects }) => affects.includes(path)))) return [];
      const blamed = findings.filter(({ affects }) => lost.some((path) => affects.includes(path)));
      return `${edit} -> ${blamed.map((finding) => `${finding.id} at ${finding.node} ${finding.property}`).join('; ')}`;
    });
    expect(missed).toEqual([]);
  });

  it.each(BOARDS)('prints no missing value for %s, and gives a wiring file that loads', (board) => {
    const edits = malformingEdits(nodesThatMatter(boot(stockTree(board))).all);
    const numRuns = edits.length > 0 ? Math.ceil(SAMPLES / 4) : 0;
    const chosen = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns }).map((index) => edits[index % edits.length]);
    const faults = chosen.flatMap((edit) => faultyOutputOf(stockTree(board, edit)).map((text) => `${edit} -> ${text}`));
    expect(faults).toEqual([]);
  });
});
