import { expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { bootNodes } = bootingWith();

it('warns of two devices that mux one pin, and not of two that only bias it', () => {
  const board = (setting) =>
    bootNodes(`pinctrl { compatible = "x,pinctrl"; one: one { pins = "p1", "p2"; ${setting} }; two: two { mux { pins = "p2"; ${setting} }; }; };
      a { compatible = "x,a"; pinctrl-names = "default"; pinctrl-0 = <&one>; };
      b { compatible = "x,b"; pinctrl-names = "default"; pinctrl-0 = <&two>; };`);
  expect(briefly(board('function = "uart";'))).toEqual(['warning pin-conflict /b']);
  expect(briefly(board('bias-pull-up;'))).toEqual([]);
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
  ['simple-bus', 'note'],
  ['x,device', 'warning'],
])('a %s with the pins that their controller has muxed already', (compatible, severity) => {
  const uses = 'pinctrl-names = "default"; pinctrl-0 = <&state>;';
  const report = bootNodes(`pins { compatible = "x,pins"; ${uses} state: state { pins = "a0"; function = "gpio"; }; };
    rails { compatible = "${compatible}"; ${uses} };`);
  expect(briefly(report)).toEqual([`${severity} pin-conflict /rails`]);
});
