import { readFileSync } from 'node:fs';
import { boot } from '@sdk/board';
import { compile } from '@sdk/dt';
import { parseWiring } from '@sdk/board/wiring';
import { expect, it } from 'vitest';

const board = readFileSync(new URL('../packages/soc-imx/boards/imx8mp.dts', import.meta.url), 'utf8');
const edit = '&pcie { /delete-property/ reset-gpio; reset-gpios = <&gpio1 7 0>; };';

it.each([
  ['high', 2, []],
  ['low', 1, ['wiring-line']],
])('lets the wiring file decide on a PERST# that the tree has active high: active %s', (active, functions, ids) => {
  const wiring = parseWiring(
    `version: 1\npcie:\n  - { name: slot, port: pcie, perst: { gpio: gpio1, line: 7, active: ${active} } }`,
  );
  const { pci, findings } = boot(compile(board + edit, { file: 'board.dts' }), { wiring }).report();
  expect([pci.length, findings.map(({ id }) => id)]).toEqual([functions, ids]);
});
