import { basename } from 'node:path';
import { boot } from '@sdk/board';
import { parseWiring, startingWiring } from '@sdk/board/wiring';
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

it.each([
  ['carrier.dts', '&bpmp { #clock-cells; };', /#clock-cells of \S+ is empty/],
  ['tablet.dts', '&{/gpio@6000d000} { #gpio-cells = [01]; };', /is shorter than one cell/],
  ['tegra20-usb.dts', '&{/usb-phy@c5000000} { phy_type; };', /is not a string/],
  [
    'carrier.dts',
    '&usb_host { phys = <&usb2_lane1>, <&usb2_lane2>, <&usb3_lane0>, <&usb3_lane0>; };',
    /phy-names has 3 names for 4 phys/,
  ],
])('says what is wrong with %s after %s', (board, edit, message) => {
  const tree = editedBoard(board, edit);
  expect(boot(tree).report().findings).toContainEqual(
    expect.objectContaining({ message: expect.stringMatching(message) }),
  );
  expect(faultyOutputOf(tree)).toEqual([]);
});

it('leaves a line that does not exist as a comment in the wiring file', () => {
  const tree = editedBoard('carrier.dts', '&vbus_header { gpio = <&gpio 9999 0>; };');
  expect(startingWiring(tree)).toMatch(/# vbus_header: .* has no line 9999/);
  expect(faultyOutputOf(tree)).toEqual([]);
});

it('refuses a wiring file that gives a rail twice', () => {
  expect(() => parseWiring('version: 1\nrails:\n  a: always-on\n  a: always-on\n', 'w.yaml')).toThrow(
    /w.yaml:4.*unique/s,
  );
});
