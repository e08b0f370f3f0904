import { describe, expect, it } from 'vitest';
import { bootingWith, briefly, statuses } from '../testing.js';

const { bootNodes } = bootingWith();

const rail = (name, more = '') =>
  `${name}: ${name} { compatible = "regulator-fixed"; regulator-name = "${name}"; ${more} };`;

describe('a disabled supplier of an assumed device', () => {
  const off = (cells) => `off: off { compatible = "x,off"; ${cells} status = "disabled"; };`;

  it.each([
    ['a clock', off('#clock-cells = <0>;'), 'clocks = <&off>;', ['error supplier-disabled /off'], 'failed'],
    [
      'the parent of a clock controller',
      off('#clock-cells = <0>;'),
      'clocks = <&off>; #clock-cells = <1>;',
      [],
      'assumed',
    ],
    ['the clock of a CPU', off('#clock-cells = <0>;'), 'clocks = <&off>; device_type = "cpu";', [], 'assumed'],
    ['VBUS, for a gadget', off(''), 'vbus-supply = <&off>; dr_mode = "peripheral";', [], 'assumed'],
    [
      "a GPIO of a vendor's own",
      off('#gpio-cells = <2>;'),
      'x,led-gpios = <&off 0 0>;',
      ['warning supplier-disabled /off'],
      'assumed',
    ],
    [
      'the PHY of a disabled port',
      off('#phy-cells = <0>;'),
      'phys = <&off>; port { reg = <0>; status = "disabled"; };',
      ['warning supplier-disabled /off'],
      'assumed',
    ],
    ['a DMA channel', off('#dma-cells = <0>;'), 'dmas = <&off>;', [], 'assumed'],
    ['a PHY provider', off('#phy-cells = <0>;'), 'phys = <&off>;', ['error supplier-disabled /off'], 'deferred'],
    [
      'one PHY of a provider that runs',
      'pads { compatible = "x,pads"; off: off { #phy-cells = <0>; status = "disabled"; }; };',
      'phys = <&off>;',
      ['warning supplier-disabled /pads/off'],
      'assumed',
    ],
  ])('%s', (_what, supplier, properties, findings, status) => {
    const report = bootNodes(`${supplier} user { compatible = "x,user"; ${properties} };`);
    expect([briefly(report), statuses(report)['/user']]).toEqual([findings, status]);
  });
});

it('reports a ring that Linux cannot break once, with every step', () => {
  const report =
    bootNodes(`exp: exp { compatible = "x,exp"; gpio-controller; #gpio-cells = <2>; vcc-supply = <&rail>; };
    rail: rail { compatible = "regulator-fixed"; regulator-name = "rail"; gpio = <&exp 0 0>; };
    user { compatible = "x,user"; vdd-supply = <&rail>; };`);
  expect(report.findings).toMatchObject([
    { id: 'supplier-cycle', related: [{ node: '/rail' }], affects: ['/exp', '/rail', '/user'] },
  ]);
});

it('names the rails that feed one another, in one finding', () => {
  const fedBy = (name, input) => rail(name, `vin-supply = <&${input}>;`);
  const users = ['b', 'c'].map((name) => `user-${name} { compatible = "x,user"; vdd-supply = <&${name}>; };`).join('');
  expect(bootNodes(`${fedBy('a', 'b')} ${fedBy('b', 'c')} ${fedBy('c', 'a')} ${users}`).findings).toMatchObject([
    { id: 'supply-cycle', message: 'a is, through b and c, its own supply' },
  ]);
});

it('tells a chip that is fed through a GPIO of its own to drop a reference, not to move its function', () => {
  const report = bootNodes(`chip { compatible = "x,mfd"; gpio-controller; #gpio-cells = <2>; vcc-supply = <&rail>;
      inner: gpio { compatible = "x,mfd-gpio"; gpio-controller; #gpio-cells = <2>; }; };
    rail: rail { compatible = "regulator-fixed"; regulator-name = "rail"; gpio = <&inner 1 0>; };`);
  expect(report.findings).toMatchObject([{ id: 'supplier-cycle', fix: expect.stringMatching(/^remove one/) }]);
});
