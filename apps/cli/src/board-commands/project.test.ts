import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bringup, scratchFolder } from '../test-support.js';

const { folder, file } = scratchFolder();
mkdirSync(join(folder, 'include'));
mkdirSync(join(folder, 'boards'));
file('include/soc.dtsi', '/ { osc: osc { compatible = "x,clock"; #clock-cells = <0>; status = STATUS; }; };');
for (const name of ['a', 'b'])
  file(
    `boards/${name}.dts`,
    '/dts-v1/;\n#include <soc.dtsi>\n/ { user { compatible = "x,user"; clocks = <&osc>; }; };',
  );
file('off.dtso', '/dts-v1/; /plugin/; &osc { status = "disabled"; };');
const PROJECT = `version: 1
include: include
define: STATUS="okay"
boards:
  - boards/*.dts
  - { tree: boards/a.dts, name: off, overlay: off.dtso }
`;

function check(project, args = [], cwd = folder) {
  file('bringup.yaml', project);
  const { status, stdout, stderr } = bringup(['check', '--format', 'json', ...args], { cwd });
  const boards = stdout && JSON.parse(stdout).boards;
  return {
    status,
    stderr,
    boards: [...boards].map((board) => [board.file, ...board.findings.map(({ id }) => id)].join(' ')),
  };
}

it("checks a project's boards, each with its own settings, from any folder in it", () => {
  expect(check(PROJECT, ['--jobs', '2'], join(folder, 'include'))).toEqual({
    status: 1,
    stderr: '',
    boards: ['../boards/a.dts', '../boards/b.dts', '../boards/a.dts#off supplier-disabled'],
  });
});

it('lets flags override it, and shards its boards', () => {
  expect(check(PROJECT, ['-D', 'STATUS="disabled"', '--shard', '3/3']).boards).toEqual([
    'boards/b.dts supplier-disabled',
  ]);
});

it('keeps two ways of booting one tree apart in a baseline', () => {
  check(PROJECT, ['--write-baseline', 'base.json']);
  expect(Object.keys(JSON.parse(readFileSync(join(folder, 'base.json'), 'utf8')).boards)).toEqual(['boards/a.dts#off']);
  expect(check(PROJECT, ['--baseline', 'base.json']).status).toBe(0);
});

it('switches findings off, and refuses an unknown ID on its line', () => {
  expect(check(`${PROJECT}disable: supplier-disabled`).status).toBe(0);
  expect(check(`${PROJECT}disable: [suplier-disabled]`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^bringup.yaml:7:11: .*did you mean supplier-disabled/),
  });
});

it('is not read when a tree is named', () => {
  expect(check('nonsense', ['boards/a.dts', '-I', 'include', '-D', 'STATUS="okay"']).status).toBe(0);
});

it('runs no plug-in', () => {
  file('chip.mjs', "import { writeFileSync } from 'node:fs'; writeFileSync('ran', ''); export const chips = [];");
  expect([check(`${PROJECT}plugin: ./chip.mjs`).status, existsSync(join(folder, 'ran'))]).toEqual([2, false]);
});

it('does not call a project clean if a board is missing, or none is listed', () => {
  expect(check(`${PROJECT}  - gone.dts`)).toMatchObject({ status: 2, stderr: expect.stringContaining('gone.dts') });
  expect(check('version: 1')).toMatchObject({ status: 2, stderr: expect.stringContaining('lists no boards') });
  expect(check('', [], join(folder, '..'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('name a tree'),
  });
});
