import { readFileSync } from 'node:fs';
import { bootingWith, treeOf } from '@sdk/diagnosis/testing';
import { assemble, describeBoard, plugStockCards } from '@sdk/run';
import { pciSlots } from '@sdk/pci/model';
import { expect, it } from 'vitest';
import * as plugin from '../index.js';
import { registerFileOf } from '../register-files.js';
import { GPR } from '../wires.js';
import { GPR_BITS } from './registers.js';

const treeFor = (chip, edit = '') =>
  treeOf(`#include "board.dtsi"\n${edit}`, {
    '/board.dtsi': readFileSync(new URL(`../../boards/${chip}.dts`, import.meta.url), 'utf8'),
  });

/** The generation of the card's link or else the controller's errno, and each finding with its property. */
function outcome(chip, edit) {
  const { pci, devices, findings } = bootingWith(plugin).reportOn(treeFor(chip, edit));
  const host = devices.find(({ path }) => path.startsWith('/pcie@'));
  const state = pci[1] ? `Gen ${pci[1].link.gen}` : (host.errno ?? host.status);
  return [state, ...findings.map(({ severity, id, property }) => `${severity} ${id} ${property}`)].join(', ');
}

const pcie = (properties) => `&pcie { ${properties} };`;
const phy = (properties) => `&pcie_phy { ${properties} };`;
const mode = (value) => phy(`fsl,refclk-pad-mode = <${value}>;`);
const without = (name) => `/delete-property/ ${name};`;
const newName = (flag) => pcie(`${without('reset-gpio')} reset-gpios = <&gpio3 7 ${flag}>;`);
const OSCILLATOR = '/ { osc: osc { compatible = "fixed-clock"; #clock-cells = <0>; }; };';
const HSIO_PLL = phy('clocks = <&hsio_blk_ctrl>;');
const BAD_MODE = 'imx-pcie-refclk-mode fsl,refclk-pad-mode';

it.each([
  ['', 'Gen 1'],
  [pcie('compatible = "fsl,imx6qp-pcie"; fsl,max-link-speed = <2>;'), 'Gen 2'],
  [pcie('max-link-speed = <2>;'), 'Gen 1, warning imx-pcie-link-speed max-link-speed'],
  [pcie('clock-names = "pcie_phy", "pcie", "pcie_bus";'), 'Gen 1'],
  [OSCILLATOR + pcie('clocks = <&clks 144>, <&osc>, <&clks 189>;'), 'Gen 1'],
  [pcie('clocks = <&clks 144>, <&clks 187>, <&clks 189>;'), 'up, error wrong-clock clocks'],
  [pcie('clocks = <&clks 144>, <&clks 206>, <&clks 187>;'), 'up, error wrong-clock clocks'],
  [pcie('clocks = <&clks 145>, <&clks 206>, <&clks 189>;'), 'EFAULT, error wrong-clock clocks'],
  [pcie('clock-names = "pcie", "pcie_bus";'), 'ENOENT, error resource-not-listed clock-names'],
  [pcie('reset-gpio = <&gpio3 7 0>;'), 'Gen 1'],
  [pcie('reset-gpio = <&gpio3 7 0>; reset-gpio-active-high;'), 'Gen 1'],
  [pcie('reset-gpio-active-high;'), 'up, error imx-pcie-perst-polarity reset-gpio-active-high'],
  [newName(1), 'Gen 1'],
  [newName(0), 'up, error imx-pcie-perst-polarity reset-gpios'],
  ['&slot_power { status = "disabled"; };', 'deferred, error supplier-disabled status'],
])('i.MX6: %s gives %s', (edit, expected) => {
  expect(outcome('imx6q', edit)).toBe(expected);
});

it.each([
  ['imx8mm', '', 'Gen 2'],
  ['imx8mm', mode(1) + phy('clocks = <&clk 104>;'), `ETIMEDOUT, error ${BAD_MODE}`],
  // A board that leaves the chip's own entry alone may have an oscillator that it does not describe.
  ['imx8mm', mode(1), `Gen 2, warning ${BAD_MODE}`],
  ['imx8mm', mode(0), `Gen 2, warning ${BAD_MODE}`],
  ['imx8mm', mode(3), `up, error ${BAD_MODE}`],
  ['imx8mm', phy(without('fsl,refclk-pad-mode')), `up, error ${BAD_MODE}`],
  ['imx8mm', OSCILLATOR + phy('clocks = <&osc>;'), 'up, error imx-pcie-refclk-mode clocks'],
  ['imx8mm', phy(without('assigned-clock-parents')), 'ETIMEDOUT, error imx-pcie-refclk-rate assigned-clock-parents'],
  ['imx8mm', phy('clocks = <&clk 105>;'), 'Gen 2, warning wrong-clock clocks'],
  ['imx8mm', phy(without('clock-names')), 'deferred, error resource-not-listed clock-names'],
  ['imx8mm', phy(without('fsl,clkreq-unsupported')), 'Gen 2, warning imx-pcie-clkreq-unmuxed fsl,refclk-pad-mode'],
  ['imx8mm', pcie('resets = <&src 29>;'), 'up, error wrong-reset resets'],
  ['imx8mp', '', 'Gen 3'],
  ['imx8mp', HSIO_PLL + mode(2) + phy('fsl,clkreq-unsupported;'), 'Gen 3'],
  ['imx8mp', HSIO_PLL, 'ETIMEDOUT, error imx-pcie-refclk-mode clocks'],
  ['imx8mp', mode(2), `ETIMEDOUT, error ${BAD_MODE}`],
  ['imx8mp', phy('clocks = <&clk 268>;') + mode(2), 'ETIMEDOUT, error wrong-clock clocks'],
  ['imx8mp', phy('status = "disabled";'), 'deferred, error supplier-disabled status'],
  ['imx8mp', phy(without('power-domains')), 'EFAULT, error wire-not-listed power-domains'],
])('%s: %s gives %s', (chip, edit, expected) => {
  expect(outcome(chip, edit)).toBe(expected);
});

it.each([
  ['imx6q', 'phyPowerDown', 1, 'powered down'],
  ['imx6q', 'refClockEnable', 0, 'no reference clock'],
  ['imx6q', 'softReset', 1, 'in reset'],
  ['imx6q', 'deviceType', 0, 'not set up as a root port'],
  ['imx8mm', 'phyCommonReleased', 0, 'not powered on'],
  ['imx8mm', 'refClockSource', 2, 'no clock comes in'],
  ['imx8mp', 'phyPowerOff', 1, 'not powered on'],
])('%s loses its link when %s is %d', (chip, name, value, why) => {
  const { run, powerOn } = assemble(describeBoard(treeFor(chip), [plugin]));
  plugStockCards(run);
  powerOn();
  registerFileOf(run.sim, GPR).set(GPR_BITS[name], value);
  const [slot] = pciSlots(run.sim);
  expect([slot.link, slot.whyDead()]).toEqual([undefined, expect.stringContaining(why)]);
});
