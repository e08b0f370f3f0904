// Each case is a pair: what works in Linux, beside the nearest thing that does not.
import { describe, expect, it } from 'vitest';
import { bootNodes, briefly, edited } from '../test-support.js';

describe('one GPIO line that two nodes name', () => {
  it.each([
    ['x,hub', 'peer-hub = <&b>;', 'peer-hub = <&a>;', []],
    ['cirrus,cs35l41', '', '', []],
    ['sdw20217020400', '', '', []],
    ['x,camera', '', '', ['warning gpio-conflict /b']],
  ])('%s', (compatible, one, other, findings) => {
    const part = (name, more) =>
      `${name}: ${name} { compatible = "${compatible}"; reset-gpios = <&gpio 1 0>; ${more} };`;
    const gpio = 'gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };';
    expect(briefly(bootNodes(gpio + part('a', one) + part('b', other)))).toEqual(findings);
  });
});

it.each([
  ['fixed-clock', []],
  ['x,clock', ['warning pin-conflict /rtc']],
])('the pins of a %s', (compatible, findings) => {
  const uses = 'pinctrl-names = "default"; pinctrl-0 = <&state>;';
  const report = bootNodes(`pins { compatible = "x,pins"; state: state { pins = "a0"; function = "clk"; }; };
    clock { compatible = "${compatible}"; #clock-cells = <0>; clock-frequency = <1>; ${uses} };
    rtc { compatible = "x,rtc"; ${uses} };`);
  expect(briefly(report)).toEqual(findings);
});

it.each([
  ['', []],
  ['compatible = "x,light";', ['warning pwm-conflict /b']],
])('a PWM channel that a node with %j names too', (compatible, findings) => {
  const report = bootNodes(`pwm: pwm { compatible = "x,pwm"; #pwm-cells = <2>; };
    a { compatible = "x,light"; pwms = <&pwm 0 100>; }; b { ${compatible} pwms = <&pwm 0 100>; };`);
  expect(briefly(report)).toEqual(findings);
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

it('does not take a cell count that is written out again for one that was changed', () => {
  const stock = `car: car { compatible = "x,car";\n#clock-cells = <1>;\n};
    user { compatible = "x,user"; clocks = <&car 1>; clock-names = "a", "b"; };`;
  expect(briefly(edited(stock, '&car {\n#clock-cells = <1>;\n};'))).toEqual(['warning names-mismatch /user']);
});

it.each([
  ['a', []],
  ['b', ['warning misspelt-property /user']],
])('a misspelt interrupt-parent that names %s, where a is inherited', (parent, findings) => {
  const controller = (name) =>
    `${name}: ${name} { compatible = "x,pic"; interrupt-controller; #interrupt-cells = <1>; };`;
  const report = bootNodes(`interrupt-parent = <&a>; ${controller('a')} ${controller('b')}
    user { compatible = "x,user"; interrups-parent = <&${parent}>; interrupts = <1>; };`);
  expect(briefly(report)).toEqual(findings);
});

it.each([
  ['inner@110 { compatible = "x,inner"; reg = <0x110 0x10>; };', []],
  ['', ['warning range-conflict /timer@0']],
])('a block that is moved into the range of one with %j in it', (inner, findings) => {
  const stock = `wide@100 { compatible = "x,wide"; reg = <0x100 0x100>; }; ${inner}
    timer: timer@0 { compatible = "x,timer"; reg = <0 0x10>; };`;
  expect(briefly(edited(stock, '&timer { reg = <0x180 0x10>; };'))).toEqual(findings);
});

it.each([
  ['simple-bus', 'note'],
  ['x,device', 'warning'],
])('a %s with the pins that their controller has muxed already', (compatible, severity) => {
  const uses = 'pinctrl-names = "default"; pinctrl-0 = <&state>;';
  const report = bootNodes(`pins { compatible = "x,pins"; ${uses} state: state { pins = "a0"; function = "gpio"; }; };
    rails { compatible = "${compatible}"; ${uses} };`);
  expect(briefly(report)).toEqual([`${severity} pin-conflict /rails`]);
});

it.each([
  ['regulator-max-microvolt = <1>;', 'note'],
  ['regulator-max-microvolt = <2>;', 'warning'],
  ['regulator-max-microvolt = <1>;\nregulator-always-on;', 'warning'],
])('two regulators that become one, the second with %j', (settings, severity) => {
  const rail = (name, more) => `${name}: rail {\ncompatible = "x,rail";\nregulator-name = "${name}";\n${more}\n};`;
  const report = edited(rail('a', 'regulator-max-microvolt = <1>;'), `/ { ${rail('b', settings)} };`);
  expect(briefly(report)).toEqual([`${severity} merged-nodes /rail`]);
});
