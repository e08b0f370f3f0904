import { describe, expect, it } from 'vitest';
import { bootingWith, briefly, statuses } from './testing.js';

const { bootNodes, edited } = bootingWith();

const controller = (label, compatible) => `${label}: ${label} { compatible = "${compatible}";
  gpio-controller; #gpio-cells = <2>; interrupt-controller; #interrupt-cells = <2>; };`;
const GPIO = controller('gpio', 'x,gpio');

it('refuses a line past the ngpios of an assumed controller', () => {
  const board = (line) =>
    bootNodes(
      `g: g { compatible = "x,g"; #gpio-cells = <2>; ngpios = <8>; }; u { compatible = "x,u"; gpios = <&g ${line} 0>; };`,
    );
  expect([briefly(board(7)), briefly(board(8))]).toEqual([[], ['error bad-specifier /u']]);
});

it('fails an I2C chip for a trigger that the GIC lacks, and only warns of a block whose driver may never ask', () => {
  const report = bootNodes(`interrupt-parent = <&gic>;
    gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
    i2c { compatible = "x,i2c"; interrupts = <0 1 8>; #address-cells = <1>; #size-cells = <0>;
      pmic@40 { compatible = "x,pmic"; reg = <0x40>; interrupts = <0 2 8>; }; };`);
  expect(briefly(report)).toEqual([
    'error interrupt-trigger-unsupported /i2c/pmic@40',
    'warning interrupt-trigger-unsupported /i2c',
  ]);
  expect(statuses(report)).toMatchObject({ '/i2c': 'assumed', '/i2c/pmic@40': 'failed' });
});

describe("what a board has unchanged from its chip's file", () => {
  const STOCK = `gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
    car: car { compatible = "x,car"; #clock-cells = <1>; };
    adc: adc { compatible = "x,adc"; #io-channel-cells = <1>; status = "disabled"; };`;

  it.each([
    ['interrupt-trigger-unsupported', 'reg = <0 1>; interrupts-extended = <&gic 0 5 8>;'],
    ['names-mismatch', 'reg = <0 1>; clocks = <&car 1>; clock-names = "a", "b";'],
    ['supplier-disabled', 'io-channels = <&adc 0>;'],
  ])('is only a note of %s', (id, properties) => {
    const node = `block { compatible = "x,block"; ${properties} };`;
    expect(edited(STOCK + node, '').findings).toMatchObject([{ id, severity: 'note' }]);
    expect(edited(STOCK, `/ { ${node} };`).findings).toMatchObject([{ id, severity: 'warning' }]);
  });
});

it.each([
  ['&gpio 1 2', []],
  ['&gpio 1 8', ['warning wrong-trigger /fan']],
  ['&banked 3 4 2', []],
  ['&banked 3 2 8', ['warning wrong-trigger /fan']],
])("a fan's tachometer on <%s>", (interrupt, findings) => {
  const report = bootNodes(`${GPIO} ${controller('banked', 'x,banked').replaceAll('<2>', '<3>')}
    pwm: pwm { compatible = "x,pwm"; #pwm-cells = <2>; };
    fan { compatible = "pwm-fan"; pwms = <&pwm 0 40000>; interrupts-extended = <${interrupt}>; };`);
  expect(briefly(report)).toEqual(findings);
});
