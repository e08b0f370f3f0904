import { compile } from '@sdk/dt';
import { expect, it } from 'vitest';
import { bootingWith, briefly } from './testing.js';
import { uBoot } from './u-boot.js';

const { reportOn } = bootingWith(uBoot);
const NAMELESS = 'rail { compatible = "regulator-fixed"; };';

it.each([
  ['board.dts', 'binman { };', true],
  ['board.dts', 'chosen { u-boot,spl-boot-order = "same-as-spl"; };', true],
  ['u-boot/arch/arm/dts/board.dts', '', true],
  ['linux/arch/arm/boot/dts/board.dts', '', false],
  ['board.dts', 'chosen { u-boot,version = "2024.01"; };', false],
  ['board.dts', 'serial { bootph-all; u-boot,dm-pre-reloc; };', false],
])("%s with %j is U-Boot's: %s", (file, nodes, isUBoots) => {
  const report = reportOn(compile(`/dts-v1/; / { ${NAMELESS} ${nodes} };`, { file }));
  expect(briefly(report)).toEqual([`${isUBoots ? 'note' : 'error'} fixed-regulator-unnamed /rail`]);
  expect(report.unchecked.some(({ id }) => id === 'u-boot')).toBe(isUBoots);
});
