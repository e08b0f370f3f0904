import { readFileSync } from 'node:fs';
import { boot } from '@sdk/board';
import { parseWiring } from '@sdk/board/wiring';
import { compile } from '@sdk/dt';
import { expect, it } from 'vitest';

const board = readFileSync(new URL('../packages/soc-imx/boards/imx6q.dts', import.meta.url), 'utf8');
const WIRING = `version: 1
usb:
  - controller: usbotg
    role: dual
    vbus: { rail: vbus }
    id-detect: { gpio: gpio1, line: GPIO1_IO01, active: high }
`;

it.each([
  ['GPIO_1', '0x224 0x5f4 0x004 3 0xff0d0101', []],
  ['ENET_RX_ER', '0x1d8 0x4ec 0x004 0 0xff0d0100', ['wiring-line /pinctrl@20e0000/idgrp']],
])("compares the i.MX6's ID pad %s with a schematic that has GPIO_1", (_pad, cells, errors) => {
  const tree = compile(`${board}
    / { gpio1: gpio@209c000 { compatible = "fsl,imx35-gpio"; reg = <0x209c000 0x4000>; interrupts = <0 66 4>, <0 67 4>;
      gpio-controller; #gpio-cells = <2>; }; };
    &iomuxc { id: idgrp { fsl,pins = <${cells} 0x17059>; }; };
    &usbotg { pinctrl-names = "default"; pinctrl-0 = <&id>; };`);
  const { findings } = boot(tree, { wiring: parseWiring(WIRING, 'wiring.yaml') }).report();
  expect(findings.filter(({ severity }) => severity === 'error').map(({ id, node }) => `${id} ${node}`)).toEqual(
    errors,
  );
});
