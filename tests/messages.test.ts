import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { faultyOutputOf, malformingEdits } from './mutants.js';
import { editedBoard, mistakenBoards, workingBoards } from './test-support.js';

/** On each board. Raise it, or change the seed, to search further. */
const numRuns = Number(process.env.MUTATION_SAMPLES ?? 8);
const seed = Number(process.env.MUTATION_SEED ?? 1);

const boards = [...workingBoards, ...mistakenBoards].filter(({ name }) => !name.startsWith('packages'));

it.each(boards)('prints no missing value for a mutant of $name, whose wiring file loads', ({ name, load }) => {
  const edits = malformingEdits(load().nodes());
  const anyEdit = fc.noBias(fc.nat(edits.length - 1)).map((index) => edits[index]);
  fc.assert(
    fc.property(anyEdit, (edit) => {
      expect(faultyOutputOf(editedBoard(basename(name), edit))).toEqual([]);
    }),
    { seed, numRuns, endOnFailure: true },
  );
});
