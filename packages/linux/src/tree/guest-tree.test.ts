import { buildBoard } from '@sdk/board';
import { parseWiring } from '@sdk/board/wiring';
import { diffTrees, regsOf } from '@sdk/dt';
import { expect, it } from 'vitest';
import { BEHIND_I2C, booted, devkit } from '../test-support.js';
import { guestTreeOf } from './guest-tree.js';

function guestOf(edit, options = {}) {
  const guest = guestTreeOf(booted(edit, options).run);
  const rail = guest.tree.find('&vdd_3v3');
  return { ...guest, rail, supplier: (property, node = rail) => guest.tree.byPhandle(node.cells(property)[0]) };
}

it('changes nothing in a board without assumed suppliers, but for its missing timer', () => {
  const { tree, changes } = guestOf('');
  expect(diffTrees(devkit(), tree).differences.map(({ path }) => path)).toEqual(['/bringup-timer']);
  expect(changes).toHaveLength(1);
});

it("wires stand-ins to the expander's pins and the PMIC's rail", () => {
  const { rail, supplier, attach, changes } = guestOf(BEHIND_I2C);
  const [bank, ldo] = [supplier('gpio'), supplier('vin-supply')];
  expect([bank.compatible[0], ldo.compatible[0], rail.cells('gpio').slice(1)]).toEqual([
    'arm,pl061',
    'regulator-fixed',
    [2, 0],
  ]);
  expect(changes.join('\n')).toMatch(/gpio@74: an arm,pl061.*\/ldo: a regulator-fixed.*\/hog: copied/s);

  const { run } = buildBoard(devkit(BEHIND_I2C));
  attach(run);
  const output = run.carrier.outputOf(run.tree.find('&vdd_3v3'));
  const driveHigh = (node) => {
    const address = Number(regsOf(supplier('gpio', node))[0].address);
    for (const offset of [0x400, 0x3fc]) run.sim.bus.write(address + offset, 8, 1 << node.cells('gpio')[1]);
  };
  driveHigh(rail);
  expect(output.value).toBe(false);
  driveHigh(ldo);
  expect(output.value).toBe(true);
});

it('gives a line that the expander lacks one that the stand-in lacks', () => {
  expect(guestOf(`${BEHIND_I2C} &vdd_3v3 { gpio = <&expander 16 0>; };`).rail.cells('gpio')[1]).toBe(8);
});

it.each([
  ['on a disabled bus', '&i2c { status = "disabled"; };', {}],
  ['not fitted', '', { wiring: parseWiring("version: 1\nabsent: ['&expander']") }],
])('has no stand-in for an expander that is %s', (_name, edit, options) => {
  expect(guestOf(BEHIND_I2C + edit, options).supplier('gpio').name).toBe('gpio@74');
});

it("leaves out a chip's timer, which has no model", () => {
  const { tree } = guestOf(`/ { osc: osc { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <1>; };
    tick: timer@1000 { compatible = "example,timer"; reg = <0 0x1000 0 0x100>; clocks = <&osc>; }; };`);
  expect(tree.find('&tick').enabled).toBe(false);
});

it("leaves out a PMIC's power supply, for which a regulator cannot stand in", () => {
  const { rail, changes } = guestOf(`/ { input: input { compatible = "example,usb-power-supply"; }; };
    &vdd_3v3 { sense-supply = <&input>; };`);
  expect([rail.has('sense-supply'), changes.at(-1)]).toEqual([
    false,
    expect.stringContaining('sense-supply is left out'),
  ]);
});

it('leaves an IOMMU out', () => {
  const { tree } = guestOf(
    '/ { smmu: iommu { compatible = "example,smmu"; #iommu-cells = <1>; }; }; &usb_host { iommus = <&smmu 1>; };',
  );
  expect([tree.find('&smmu').enabled, tree.find('&usb_host').has('iommus')]).toEqual([false, false]);
});

it('ignores the registers of assumed devices, and no others', () => {
  expect([0x316_00fc, 0x316_0100, 0x361_0000].map(guestOf(BEHIND_I2C).isIgnored)).toEqual([true, false, false]);
});

it('does not wait for an assumed device whose phandle a malformed list happens to hold', () => {
  const skipped = (compatible) => {
    const edit = `&soc { stray: stray { compatible = "${compatible}"; }; }; &fan_pwm { resets = <&stray>; };`;
    const { tree } = guestOf(edit);
    return tree
      .find('&fan_pwm')
      .cells('post-init-providers')
      ?.map((cell) => tree.byPhandle(cell).name);
  };
  expect([skipped('example,audio'), skipped('regulator-fixed'), skipped('operating-points-v2')]).toEqual([
    ['stray'],
    undefined,
    undefined,
  ]);
});
