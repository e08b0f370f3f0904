import { bootingWith, briefly } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import * as plugin from './index.js';

const { bootNodes, edited } = bootingWith(plugin);

describe('what the tree alone shows', () => {
  const bus = (second) => `i2c { #address-cells = <1>; #size-cells = <0>;
    a@8 { compatible = "x,a"; reg = <8>; }; b@8 { compatible = "x,b"; reg = <8>; ${second} }; };`;
  const lines = (name) => `g: ${name} { compatible = "x,g"; gpio-controller; #gpio-cells = <2>;
      interrupt-controller; #interrupt-cells = <2>; };
    key { compatible = "x,key"; interrupts-extended = <&g 3 1>; }; hub { compatible = "x,hub"; reset-gpios = <&g 3 0>; };`;
  const rail = (compatible) => `r: r { ${compatible} regulator-name = "r"; };
    a { compatible = "x,a"; vdd-supply = <&r>; }; b { compatible = "x,b"; vdd-supply = <&r>; };`;

  it.each([
    ['two chips at one address', bus(''), ['warning bus-address-conflict /i2c/b@8']],
    ['a second source that is disabled', bus('status = "disabled";'), []],
    ['an interrupt line that is driven', lines('gpio'), ['warning gpio-conflict /hub']],
    ['an interrupt and a GPIO of a PMIC', lines('pmic'), []],
    ['an unknown role', 'usb { dr_mode = "device"; };', ['warning invalid-value /usb']],
    ['a known role', 'usb { dr_mode = "otg"; };', []],
    ['a regulator that no driver takes', rail('compatible = "fixed-regulator";'), ['error wrong-compatible /r']],
    ["a vendor's regulator", rail('compatible = "regulator-fixed-sync";'), []],
  ])('%s', (_, nodes, expected) => {
    expect(briefly(bootNodes(nodes))).toEqual(expected);
  });

  it('warns of a child under a parent that was left disabled, but not under one that was switched off', () => {
    const stock = (status) => `bus: bus { compatible = "x,bus"; status = "${status}"; };`;
    const child = 'chip { compatible = "x,chip"; status = "okay"; };';
    expect(briefly(edited(stock('disabled'), `&bus { ${child} };`))).toEqual(['warning parent-disabled /bus/chip']);
    expect(briefly(edited(stock('okay'), `&bus { status = "disabled"; ${child} };`))).toEqual([]);
  });
});
