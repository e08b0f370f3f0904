import { treeEdit } from '@sdk/core';
import { expect, it } from 'vitest';
import { fanRule, projectOf } from './test-support.js';

const HEAD = '#include "chip.dtsi"\n';
const isQuiet = (fan) => fan.has('quiet');
const quiet = (fan, ...parts) => treeEdit.set(fan, 'quiet', ...parts);
const findingOf = async (source, plugin) => (await projectOf(HEAD + source, { plugin }).report()).findings[0];

it('boots a clean board no second time', async () => {
  const board = projectOf(HEAD);
  expect((await board.fixed()).applied).toEqual([]);
  expect(board.project.boots).toBe(1);
});

it.each([
  ['leaves the finding', (fan) => [treeEdit.set(fan, 'other')]],
  ['adds an error', (fan) => [quiet(fan), treeEdit.set(fan, 'stalled')]],
  ['disables a node', (fan, tree) => [quiet(fan), treeEdit.set(tree.find('&spare'), 'status', 'disabled')]],
  ['loses a device', (fan, tree) => [quiet(fan), treeEdit.deleteNode(tree.find('&spare'))]],
  ['does not compile', (fan) => [quiet(fan), treeEdit.set(fan, 'a b')]],
])('rejects a candidate that %s', async (_, candidate) => {
  const finding = await findingOf(
    '',
    fanRule(isQuiet, (...args) => [candidate(...args)]),
  );
  expect(finding.id).toBe('fan-wrong');
  expect([finding.edits, finding.fixes]).toEqual([undefined, undefined]);
});

it('follows on where one edit uncovers the next mistake', async () => {
  const plugin = fanRule(isQuiet, (fan, tree) => [[quiet(fan), treeEdit.enable(tree.find('&rtc'))]]);
  const { fixes, edits } = await findingOf('', plugin);
  expect(fixes.map(({ title }) => title)).toEqual(['add quiet to fan; enable rtc and oscillator']);
  expect(edits).toEqual(fixes[0].edits);
});

it('shows every fix that works, and applies none of several', async () => {
  const plugin = fanRule(isQuiet, (fan) => [[quiet(fan, [1])], [quiet(fan, [2])], [treeEdit.set(fan, 'other')]]);
  const { applied, files, report } = await projectOf(HEAD, { plugin }).fixed();
  expect([applied, files, report.findings[0].edits]).toEqual([[], [], undefined]);
  expect(report.findings[0].fixes.map(({ edits }) => /<.>/.exec(edits[0].text)[0])).toEqual(['<1>', '<2>']);
});

it("takes back the user's override where no candidate works", async () => {
  const plugin = fanRule(
    (fan) => fan.u32('acme,lines') === 9,
    () => [],
  );
  const texts = await projectOf(`${HEAD}&fan {\n\tacme,lines = <1>;\n\tquiet;\n};\n`, { plugin }).texts();
  expect(Object.values(texts)).toEqual([`${HEAD}&fan {\n\tquiet;\n};\n`]);
});

it("only offers another board's wiring, unless a wiring file bears it out", async () => {
  const plugin = fanRule(
    (fan) => fan.string('mode') === 'kit',
    () => [],
  );
  const files = { 'soc/kit.dtsi': `${HEAD}&fan { mode = "kit"; };` };
  const board = projectOf('#include "kit.dtsi"\n&fan { mode = "mine"; };\n', { plugin, files });
  const [offered] = (await board.report()).findings;
  expect([offered.fixes.length, offered.edits]).toEqual([1, undefined]);
  board.project.hasWiring = true;
  expect((await board.fixed()).applied).toHaveLength(1);
});

it('fixes one mistake after another', async () => {
  const plugin = fanRule(isQuiet, (fan) => [[quiet(fan)]]);
  const { applied, report } = await projectOf(`${HEAD}&rtc { status = "okay"; };\n`, { plugin }).fixed();
  expect(applied.map(({ finding }) => finding.id).sort()).toEqual(['fan-wrong', 'supplier-disabled']);
  expect(report.findings).toEqual([]);
});
