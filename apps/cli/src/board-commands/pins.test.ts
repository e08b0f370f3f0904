import { expect, it } from 'vitest';
import { bringup, scratchFolder } from '../test-support.js';

const { file } = scratchFolder();

const boardOf = (name, compatible) =>
  file(
    name,
    `/dts-v1/; / { compatible = ${compatible};
      gpio { compatible = "nvidia,tegra234-gpio"; gpio-controller; #gpio-cells = <2>; gpio-ranges; }; };`,
  );
const orin = boardOf('orin.dts', '"nvidia,p3767-0005", "nvidia,tegra234"');
const table = file(
  'pinmux.dtsi',
  '/dts-v1/; / { pinmux { common { a { nvidia,pins = "soc_gpio59_pac6";\nnvidia,tristate = <1>; }; }; }; };',
);

it('says what a header pin can do, and the line to change', () => {
  const { stdout, status } = bringup(['pins', orin, '7', '--pinmux', table]);
  expect(stdout).toMatch(/^pin 7: soc_gpio59_pac6 \(PAC.06\)\n.*can drive +no\n +can read +unknown\n/s);
  expect(stdout).toContain(`To drive:\n  ${table}:2: set nvidia,tristate = <TEGRA_PIN_DISABLE>\n`);
  expect(status).toBe(0);
});

it('lists the header, as text and as JSON', () => {
  expect(bringup(['pins', orin, '--pinmux', table]).stdout).toMatch(/^7 +soc_gpio59_pac6 +PAC.06 +no +unknown$/m);
  expect(JSON.parse(bringup(['pins', orin, 'PAC.06', '--json']).stdout).pins).toMatchObject([
    { headerPin: 7, canDrive: null },
  ]);
});

it.each([
  [[orin, '41'], 'the header has pins 1 to 40'],
  [[orin, '--pinmux', orin], 'is not a pin table'],
  [[boardOf('other.dts', '"acme,board"')], 'are not modelled'],
])('refuses what it cannot answer, in case %#', (args, message) => {
  expect(bringup(['pins', ...args])).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
