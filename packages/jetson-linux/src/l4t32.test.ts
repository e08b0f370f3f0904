import { treeOf } from '@sdk/diagnosis/testing';
import { describe, expect, test } from 'vitest';
import { nano32, reportOn, tx2_28, tx2_32, xavier32 } from './test-support.js';

/** With the edit in a file of the user's own. */
const reportOf = (base, edit = '') => reportOn(treeOf(`#include "/base.dtsi"\n${edit}`, { '/base.dtsi': base }));
const alarmsOf = (base, edit) => reportOf(base, edit).findings.filter(({ severity }) => severity !== 'note');

function expectFound(base, edit, id, severity) {
  expect(alarmsOf(base, edit)).toMatchObject([{ id, severity, location: { file: '/board.dts' } }]);
}

const SWITCH = `/ { rail: rail { compatible = "regulator-fixed"; regulator-name = "usb"; status = "disabled"; }; };`;

describe.each([
  ['L4T 32 on Xavier', xavier32],
  ['L4T 32 on TX2', tx2_32],
  ['L4T 32 on Nano', nano32],
  ['L4T 28 on TX2', tx2_28],
])('%s', (_, base) => {
  test('enumerates a SuperSpeed disk and a card, with no alarm', () => {
    const { usb, pci } = reportOf(base);
    expect(usb.map(({ speed }) => speed)).toContain('super');
    expect(pci).toHaveLength(2);
    expect(alarmsOf(base, '')).toEqual([]);
  });

  test('finds its partitions whatever the status of the node above', () => {
    expect(reportOf(base, '&partitions { status = "disabled"; };').usb).toEqual(reportOf(base).usb);
    expect(alarmsOf(base, '&partitions { status = "disabled"; };')).toEqual([]);
  });

  test.each([
    ['/delete-node/ &xusbc_pd;', 'xusb-power-domains'],
    ['&xusbc_pd { /delete-property/ partition-id; };', 'resource-not-listed'],
    ['&xhci { interrupts = <0 70 4>, <0 71 4>, <0 75 4>; };', 'wrong-interrupt'],
    ['&xhci { /delete-property/ clock-names; };', 'resource-not-listed'],
  ])('has no USB device with %s', (edit, id) => {
    expect(reportOf(base, edit).usb).toEqual([]);
    expect(alarmsOf(base, edit)).toMatchObject([{ id, severity: 'error' }]);
  });
});

describe.each([
  ['Xavier', xavier32, 'error'],
  ['TX2', tx2_32, 'error'],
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
    ['&extcon { status = "disabled"; };', 'supplier-disabled', 'error'],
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
    ['&x1 { nvidia,function = "xusb"; };', 'pcie-tegra-lane-muxed-away', 'error'],
    ['&x1 { status = "disabled"; };', 'pcie-tegra-lane-unpowered', 'warning'],
    ['&root_port { nvidia,num-lanes = <2>; };', 'pcie-tegra-lane-split', 'error'],
    [
      '&root_port { nvidia,plat-gpios = <&expander 3 0>; }; &expander { status = "broken"; };',
      'supplier-disabled',
      'error',
    ],
  ])('finds %s for a root port', (edit, id, severity) => {
    expectFound(nano32.replace(/override@0 .*/, '').replace(/amplifier \{.*/, ''), edit, id, severity);
  });

  test('needs to be told which SuperSpeed port the device role borrows', () => {
    expectFound(nano32, '&otg_port { /delete-property/ nvidia,usb3-port-fake; };', 'xusb-no-spare-port', 'error');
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
  ['&slot { num-lanes = <2>; phys = <&p2u>, <&p2u>; phy-names = "pcie-p2u-0", "pcie-p2u-1"; };', 'pcie-lane-shared'],
  ['&slot { nvidia,controller-id = <&bpmp 3>; };', 'pcie-wrong-controller-id'],
  ['&slot { clocks = <&clocks 223>; };', 'wrong-clock'],
  ['&slot { reset-names = "apb", "core"; };', 'resource-not-listed'],
])('PCIe of L4T 32 on Xavier: finds %s', (edit, id) => {
  expectFound(xavier32, edit, id, 'error');
});

test.each([
  ['', 3],
  ['&slot { nvidia,max-speed = <2>; max-link-speed = <1>; };', 2],
  ['&slot { /delete-property/ nvidia,max-speed; };', 1],
])('on Xavier, L4T 32 takes the speed from nvidia,max-speed alone: %s', (edit, gen) => {
  expect(reportOf(xavier32, edit).pci.flatMap(({ link }) => link?.gen ?? [])).toContain(gen);
});

test.each([
  ['&hs_group { nvidia,port-cap = <0>; };', 'bad-specifier'],
  [`${SWITCH} &pins { vbus-1-supply = <&rail>; };`, 'supplier-disabled'],
])('L4T 28 on TX2: finds %s', (edit, id) => {
  expect(reportOf(tx2_28, edit).usb).toEqual([]);
  expect(alarmsOf(tx2_28, edit)).toMatchObject([{ id, severity: 'error' }]);
});

test('a hog gives way to a driver, which then keeps the line', () => {
  const edit = (lines) =>
    `&expander { level { gpio-hog; output-low; gpios = <5 0>; }; }; &slot { nvidia,plat-gpios = ${lines}; };`;
  expect(reportOf(xavier32, edit('<&expander 5 0>')).findings).toEqual([]);
  expectFound(xavier32, edit('<&expander 5 0>, <&expander 5 0>'), 'gpio-conflict', 'error');
});

test('the numbers that the bootloader reads are no phandles, but those of any other node are', () => {
  const idsIn = (name) =>
    reportOf(tx2_32, `/ { ${name} { eeprom { enable-gpio = <&bpmp 9>; }; }; };`).findings.map(({ id }) => id);
  expect([idsIn('eeprom-manager'), idsIn('other')]).toEqual([[], ['malformed-property']]);
});

describe.each([
  ['Xavier', xavier32],
  ['TX2', tx2_32],
  ['Nano', nano32],
])('the OTG port of L4T 32 on %s', (_, base) => {
  const rolesOf = (edit) => reportOf(base, edit).usbRoles.map(({ role, status }) => `${role} ${status}`);

  test('takes each role whose cable its controller lists', () => {
    expect(rolesOf('')).toEqual(['host works', 'device works']);
    expect(rolesOf('&xhci { /delete-property/ extcon-cables; };')).toEqual(['device works']);
    expect(rolesOf('&extcon { extcon-gpio,cable-states = <0 1 1 0>; };')).toEqual(['device works']);
    expect(rolesOf('&extcon { extcon-gpio,cable-states = <3 0 0 2 1 2 2 1>; };')).toEqual([
      'host works',
      'device works',
    ]);
  });
});
