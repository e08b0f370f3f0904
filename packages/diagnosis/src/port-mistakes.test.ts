// Mistakes in USB and PCIe that the tree alone shows, on any chip.
import { describe, expect, it } from 'vitest';
import { bootingWith, briefly } from './testing.js';

const { edited } = bootingWith({
  parts: [
    { matches: /^x,detector$/, isCableDetector: true },
    { matches: /^x,phy$/, reads: { properties: ['vdd-supply'], isComplete: true } },
  ],
});

const GPIO = 'gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };';
const cases = (chip, rows) =>
  it.each(rows)('%s', (edit, findings) => expect(briefly(edited(`${GPIO} ${chip}`, edit))).toEqual(findings));

describe('a controller that the chip leaves disabled', () =>
  cases(
    'usb: usb { compatible = "x,usb"; dr_mode = "otg"; status = "disabled"; }; pcie: pcie { compatible = "x,pcie"; status = "disabled"; };',
    [
      ['&usb { dr_mode = "host"; };', ['warning controller-left-disabled /usb']],
      ['&pcie { reset-gpios = <&gpio 1 1>; };', ['warning controller-left-disabled /pcie']],
      ['&usb { dr_mode = "host"; status = "disabled"; };', []],
      ['&usb { dr_mode = "host"; status = "okay"; };', []],
      ['&usb { dr_mode = "host"; staus = "okay"; };', ['warning misspelt-property /usb']],
      ['&usb { state = "okay"; };', ['warning misspelt-property /usb']],
      ['&usb { states = "on"; };', []],
      ['&usb { dr_mode = "host"; status = "kay"; };', ['warning misspelt-status /usb']],
    ],
  ));

describe('a cable detector', () => {
  const detector = '/ { id: id { compatible = "x,detector"; id-gpios = <&gpio 1 0>; }; };';
  const connector = 'connector { compatible = "gpio-usb-b-connector"; id-gpios = <&gpio 1 0>; };';
  cases('usb: usb { compatible = "x,usb"; dr_mode = "otg"; };', [
    [detector, ['warning cable-detector-unused /id']],
    [`${detector} &usb { extcon = <&id>; };`, []],
    [`${detector} &usb { dr_mode = "host"; };`, []],
    [`&usb { ${connector} };`, ['warning cable-detector-unused /usb']],
    [`&usb { usb-role-switch; ${connector} };`, []],
    [`/ { ${connector} };`, ['warning cable-detector-unused /connector']],
  ]);
});

describe('a switched VBUS rail', () => {
  const rail = `/ { vbus: vbus { compatible = "regulator-fixed"; regulator-name = "usb_5v"; gpio = <&gpio 1 0>; enable-active-high;
    regulator-min-microvolt = <5000000>; regulator-max-microvolt = <5000000>; }; };`;
  const chip = `${GPIO} phy: phy { compatible = "x,phy"; #phy-cells = <0>; }; usb: usb { compatible = "x,ehci"; phys = <&phy>; };`;
  it.each([
    ['', ['warning supply-never-enabled /vbus']],
    ['&vbus { regulator-boot-on; };', ['warning supply-never-enabled /vbus']],
    ['&phy { vbus-supply = <&vbus>; };', ['warning supply-misplaced /phy']],
    ['&phy { phy-supply = <&vbus>; };', []],
    ['&vbus { regulator-always-on; };', []],
    ['&usb { dr_mode = "peripheral"; };', []],
  ])('with %j', (edit, findings) => expect(briefly(edited(chip, `${rail} ${edit}`))).toEqual(findings));
});

describe('an interrupt-map', () =>
  cases(
    `intc: intc { compatible = "x,intc"; interrupt-controller; #interrupt-cells = <1>; #address-cells = <0>; };
     pcie: pcie { compatible = "x,pcie"; #address-cells = <3>; #interrupt-cells = <1>; interrupt-map-mask = <0 0 0 7>; };`,
    [
      ['&pcie { interrupt-map = <0 0 0 1 &intc 5>; };', ['warning pci-intx-partial /pcie']],
      [`&pcie { interrupt-map = ${[1, 2, 3, 4].map((pin) => `<0 0 0 ${pin} &intc 5>`).join(', ')}; };`, []],
      ['&pcie { interrupt-map = <0 0 0 0 &intc 5>; interrupt-map-mask = <0 0 0 0>; };', []],
      ['&pcie { interrupt-map = <0x4000 0 0 1 &intc 5>; interrupt-map-mask = <0xf800 0 0 7>; };', []],
    ],
  ));
