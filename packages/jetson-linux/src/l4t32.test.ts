import { treeOf } from '@sdk/diagnosis/testing';
import { describe, expect, test } from 'vitest';
import { nano32, reportOn, xavier32 } from './test-support.js';

const tx2 = xavier32
  .replace(/ {2}(far_p2u|p2u): .*\n/g, '')
  .replace(/slot: [^}]*};/, '')
  .replaceAll('tegra194', 'tegra186')
  .replace('tegra19x', 'tegra18x')
  .replaceAll('3610000', '3530000');

/** With the edit in a file of the user's own. */
const alarmsOf = (base, edit) =>
  reportOn(treeOf(`#include "/base.dtsi"\n${edit}`, { '/base.dtsi': base })).findings.filter(
    ({ severity }) => severity !== 'note',
  );

function expectFound(base, edit, id, severity) {
  expect(alarmsOf(base, edit)).toMatchObject([{ id, severity, location: { file: '/board.dts' } }]);
}

const SWITCH = `/ { rail: rail { compatible = "regulator-fixed"; regulator-name = "usb"; status = "disabled"; }; };`;

describe.each([
  ['Xavier', xavier32, 'error'],
  ['TX2', tx2, 'error'],
  ['Nano', nano32, 'warning'],
])('USB of L4T 32 on %s', (_, base, ofCompanion) => {
  test.each([
    ['nothing changed', ''],
    ['a port that is only a device', '&otg_port { mode = "device"; };'],
    [
      'a port that is left off, with its lane',
      '&ss_port { status = "disabled"; }; &xhci { phys = <&hs0>, <&hs1>; phy-names = "usb2-0", "usb2-1"; };',
    ],
  ])('has no alarm with %s', (_, edit) => {
    expect(alarmsOf(base, edit)).toEqual([]);
  });

  test.each([
    ['&ss_port { nvidia,usb2-companion = <2>; };', 'xusb-companion-disabled', ofCompanion],
    ['&ss_port { nvidia,usb2-companion = <7>; };', 'xusb-companion-out-of-range', ofCompanion],
    ['&ss_port { /delete-property/ nvidia,usb2-companion; };', 'xusb-companion-missing', 'error'],
    ['&hs1 { status = "disabled"; };', 'xusb-port-without-lane', 'error'],
    ['&otg_port { status = "disabled"; };', 'xusb-lane-without-port', 'error'],
    ['&ss0 { nvidia,function = "usb3-ss"; };', 'xusb-lane-function', 'error'],
    ['&hs_port { /delete-property/ mode; };', 'xusb-port-mode', 'error'],
    ['&otg_port { mode = "peripheral"; };', 'xusb-port-mode', 'error'],
    [`${SWITCH} &otg_port { vbus-supply = <&rail>; };`, 'supplier-disabled', 'error'],
    ['&xhci { phys = <&hs0>, <&hs1>; phy-names = "usb2-0", "usb2-1"; };', 'xusb-lane-not-in-phys', 'warning'],
    ['&xhci { phy-names = "usb2-0", "usb2-1", "usb3"; };', 'xusb-phy-names', 'error'],
  ])('finds %s', (edit, id, severity) => {
    expectFound(base, edit, id, severity);
  });
});

describe('L4T 32 on Nano', () => {
  test('gives a SuperSpeed port whichever of its lanes has the function "xusb"', () => {
    const edit = `&padctl { ports { usb3-2 { nvidia,usb2-companion = <0>; }; }; };
      &xhci { phys = <&hs0>, <&hs1>, <&ss0>, <&ss2>; phy-names = "usb2-0", "usb2-1", "usb3-0", "usb3-2"; };`;
    expect(alarmsOf(nano32, edit)).toEqual([]);
  });

  test('names that function in the fix for a lane that is muxed away', () => {
    const [finding] = alarmsOf(nano32, '&ss0 { nvidia,function = "sata"; };');
    expect(finding).toMatchObject({ id: 'xusb-port-without-lane', fix: expect.stringContaining('= "xusb"') });
  });

  test.each([
    ['&x1 { nvidia,function = "xusb"; };', 'xusb-lane-muxed-away'],
    ['&x1 { status = "disabled"; };', 'xusb-phy-disabled'],
    ['&root_port { phys = <&x1>, <&x1>; phy-names = "pcie-0", "pcie-1"; };', 'pcie-lane-shared'],
  ])('finds %s for a root port', (edit, id) => {
    expectFound(nano32, edit, id, 'warning');
  });

  test('only notes what the bootloader may put right', () => {
    const edit = `&hs1 { status = "disabled"; };
      / { plugin-manager { fragment@1 { override@0 { target = <&hs1>; _overlay_ { status = "okay"; }; }; }; }; };`;
    expect(alarmsOf(nano32, edit)).toEqual([]);
  });
});

test.each([
  ['&slot { phy-names = "p2u-0"; };', 'pcie-phy-names'],
  ['&slot { phy-names = "pcie-p2u-11"; };', 'pcie-phy-names'],
  ['&slot { phys = <&far_p2u>; };', 'pcie-lane-unreachable'],
  ['&slot { phys = <&p2u>, <&p2u>; phy-names = "pcie-p2u-0", "pcie-p2u-1"; };', 'pcie-lane-shared'],
])('PCIe of L4T 32 on Xavier: finds %s', (edit, id) => {
  expectFound(xavier32, edit, id, 'error');
});
