import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { projectJsonSchema } from './index.js';
import { findProject, loadProject } from './node/index.js';

const folder = mkdtempSync(join(tmpdir(), 'project-'));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (path) => join(folder, path);
mkdirSync(at('boards'));
for (const name of ['carrier.dts', 'devkit+module.dts', 'common.dtsi']) writeFileSync(at(`boards/${name}`), '');
const load = (source) => loadProject(at('bringup.yaml'), source);

it('opens the stored sample of version 1', () => {
  const project = load(readFileSync(join(import.meta.dirname, '../samples/version-1.yaml'), 'utf8'));
  const shared = { include: [at('include'), at('vendor/dts')], define: ['CARRIER_REV=2'], overlay: [] };
  expect(project.settings).toEqual(shared);
  expect(project.disable).toMatchObject([{ id: 'misspelt-property', location: { line: 5, column: 11 } }]);
  expect(
    project.boards.map(({ name, location, settings }) => [relative(folder, name), location.line, settings]),
  ).toEqual([
    ['boards/devkit+module.dts', 7, shared],
    ['boards/carrier.dts', 8, { ...shared, wiring: at('boards/carrier.wiring.yaml') }],
    [
      'boards/carrier.dts#camera',
      10,
      {
        include: [at('camera'), ...shared.include],
        define: ['CARRIER_REV=2', 'LANES=4', 'WITH_FLASH'],
        overlay: [at('camera/sensor.dtso'), at('usb.dtbo,dr_mode=host')],
      },
    ],
    [
      'images/kernel.itb',
      17,
      { ...shared, select: '2', boardId: ['3767-0005', '3768-0000'], odmdata: '0x9190000', pinmux: at('pinmux.dtsi') },
    ],
  ]);
});

it('takes paths as Windows writes them', () => {
  const { boards } = load('version: 1\r\nboards:\r\n  - .\\boards\\carrier.dts\r\n  - boards\\dev*.dts\r\n');
  expect(boards.map(({ tree }) => tree)).toEqual([at('boards/carrier.dts'), at('boards/devkit+module.dts')]);
});

it.each([
  ['boards: []', /:1:1: error: "version" is missing/],
  ['version: 2\nfuture: true', /:1:10: .*version 2, and this bringup reads up to version 1/],
  ['version: 1\nplugins: [./chip.js]', /:2:1: [^]*cannot load code/],
  ['version: 1\nboards:\n  - { tree: a.dts, plugin: ./chip.js }', /:3:20: [^]*cannot load code/],
  ['version: 1\nboards:\n  - tree: a.dts\n    overlays: [b.dtso]', /:4:5: [^]*did you mean overlay\?/],
  ['version: 1\nwiring: a.yaml', /:2:1: [^]*belongs to one board/],
  ['version: 1\nboards:\n  - wiring: a.yaml', /:3:5: error: "tree" is missing/],
  ['version: 1\nboards: a.dts', /:2:9: error: "boards" must be a list/],
  ['version: 1\ndefine: [-DX]', /:2:10: error: "define" is not valid/],
  ['version: 1\nboards:\n  - *.dts', /:3:5: [^]*put quotes around/],
  ['version: 1\nboards:\n  - nowhere/*.dts', /:3:5: error: no file matches nowhere/],
  [
    'version: 1\nboards:\n  - a.dts\n  - { tree: ./a.dts, overlay: b.dtso }',
    /:4:13: .*already listed on line 3[^]*"name"/,
  ],
])('refuses %j, on its line', (source, message) => {
  expect(() => load(source)).toThrow(message);
});

it('is found from a folder below', () => {
  writeFileSync(at('bringup.yaml'), '');
  expect(findProject(at('boards'))).toBe(at('bringup.yaml'));
});

it('has its JSON Schema published', async () => {
  await expect(`${JSON.stringify(projectJsonSchema(), null, 2)}\n`).toMatchFileSnapshot('../bringup.schema.json');
});
