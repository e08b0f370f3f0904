import { readFileSync } from 'node:fs';
import { bootingWith, briefly, statuses, treeOf } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import * as rockchip from './index.js';

const { reportOn } = bootingWith(rockchip);
const board = (name) => readFileSync(new URL(`../${name}.dts`, import.meta.url), 'utf8').replace('/dts-v1/;', '');
const [X4, X1, COMBO, PCIE3] = ['/pcie@fe150000', '/pcie@fe180000', '/phy@fee20000', '/phy@fee80000'];

const boot = (edit = '') =>
  reportOn(
    treeOf(`#include "board.dtsi"\n${edit}`, { '/board.dtsi': board('../../apps/demo-board/boards/rk3588-nas') }),
  );
const linksOf = ({ pci }) =>
  pci
    .filter(({ vendorId }) => vendorId !== 0x1d87)
    .map(({ address, link }) => `${address} Gen ${link.gen} x${link.width}`);
const [WIDE, NARROW] = ['0000:01:00.0 Gen 3 x4', '0003:31:00.0 Gen 2 x1'];

describe("the RK3588's slots", () => {
  const ON_PCIE3 = '&pcie2x1l1 { phys = <&pcie30phy>; max-link-speed = <3>; };';
  const LATE_RAIL = `/ { generator: regulator-generator { compatible = "regulator-fixed"; regulator-name = "generator";
    gpio = <&gpio4 5 0>; enable-active-high; }; }; &pcie30phy { phy-supply = <&generator>; };`;
  const SATA = `/ { sata@fe230000 { compatible = "snps,dwc-ahci"; reg = <0 0xfe230000 0 0x1000>; phys = <&combphy2_psu 1>; }; };`;
  const GATE = `/ { osc: osc { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <100000000>; };
    gate: gate { compatible = "gpio-gate-clock"; #clock-cells = <0>; clocks = <&osc>; enable-gpios = <&gpio4 5 0>; }; };`;

  it.each([
    ['nothing changed', '', [WIDE, NARROW], []],
    [
      'clock-names in another order',
      '&combphy2_psu { clock-names = "ref", "pipe", "apb"; }; &pcie3x4 { reset-names = "pipe", "pwr"; };',
      [WIDE, NARROW],
      [],
    ],
    ['a reference clock of 24 MHz', '&combphy2_psu { assigned-clock-rates = <24000000>; };', [WIDE, NARROW], []],
    [
      'a reference clock of 50 MHz',
      '&combphy2_psu { assigned-clock-rates = <50000000>; };',
      [WIDE],
      [`error rockchip-combphy-rate ${COMBO}`],
    ],
    ['the type of USB 3', '&pcie2x1l1 { phys = <&combphy2_psu 4>; };', [WIDE], [`error rockchip-combphy-type ${X1}`]],
    [
      'a type that the PHY lacks',
      '&pcie2x1l1 { phys = <&combphy2_psu 8>; };',
      [WIDE],
      [`error rockchip-combphy-type ${X1}`],
    ],
    ['SATA on the same PHY', SATA, [WIDE, NARROW], ['error rockchip-combphy-shared /sata@fe230000']],
    [
      'a PHY that is not connected',
      '&pcie3x4 { phys = <&combphy2_psu 2>; };',
      [NARROW],
      [`error rockchip-phy-not-connected ${X4}`, `warning phy-lane-shared ${X4}`],
    ],
    [
      'PERST# inverted',
      '&pcie3x4 { reset-gpios = <&gpio4 RK_PB6 1>; };',
      [NARROW],
      [`error rockchip-perst-polarity ${X4}`],
    ],
    [
      'PERST# under its older name',
      '&pcie3x4 { /delete-property/ reset-gpios; reset-gpio = <&gpio4 RK_PB6 0>; };',
      [WIDE, NARROW],
      [],
    ],
    [
      "PERST# under the RK3399's name",
      '&pcie3x4 { /delete-property/ reset-gpios; ep-gpios = <&gpio4 RK_PB6 0>; };',
      [WIDE, NARROW],
      [`warning rockchip-perst-unread ${X4}`],
    ],
    ['a second controller and no data-lanes', ON_PCIE3, [WIDE], [`error rockchip-pcie3-lanes ${X1}`]],
    [
      'the lanes shared out',
      `${ON_PCIE3} &pcie30phy { data-lanes = <1 1 2 4>; }; &pcie3x4 { num-lanes = <2>; };`,
      ['0000:01:00.0 Gen 3 x2', '0003:31:00.0 Gen 3 x1'],
      [],
    ],
    [
      'fewer lanes than num-lanes',
      '&pcie30phy { data-lanes = <1 1 2 2>; };',
      ['0000:01:00.0 Gen 3 x2', NARROW],
      [`warning rockchip-pcie3-lanes ${PCIE3}`],
    ],
    [
      'a lane for a controller on its combo PHY',
      '&pcie30phy { data-lanes = <1 1 2 4>; }; &pcie3x4 { num-lanes = <2>; };',
      ['0000:01:00.0 Gen 3 x2', '0003:31:00.0 Gen 0 x0'],
      [`error rockchip-pcie3-lanes ${PCIE3}`],
    ],
    ['a clock generator that comes on too late', LATE_RAIL, [NARROW], [`error rockchip-pcie3-lock ${PCIE3}`]],
    [
      "a clock generator before the slot's rail",
      `${LATE_RAIL} &vcc3v3_m2 { vin-supply = <&generator>; };`,
      [WIDE, NARROW],
      [],
    ],
    ['a gated clock that nothing lists', GATE, [WIDE, NARROW], ['warning rockchip-pcie-refclk-unused /gate']],
    [
      'a gated clock that is listed',
      `${GATE} &pcie30phy { clocks = <&cru 377>, <&gate>; clock-names = "pclk", "ref"; };`,
      [WIDE, NARROW],
      [],
    ],
    [
      'INTx, for want of an entry in msi-map',
      '&pcie2x1l1 { msi-map = <0 &its0 0 0x1000>; };',
      [WIDE, NARROW],
      [`warning pcie-msi-unrouted ${X1}`],
    ],
    [
      'other device IDs in msi-map',
      '&pcie2x1l1 { msi-map = <0x3000 &its0 0 0x1000>; };',
      [WIDE, NARROW],
      [`warning pcie-msi-unrouted ${X1}`],
    ],
    ['no msi-map', '&pcie2x1l1 { /delete-property/ msi-map; };', [WIDE, NARROW], [`error pcie-msi-missing ${X1}`]],
  ])('with %s', (_what, edit, links, findings) => {
    const report = boot(edit);
    expect({ links: linksOf(report), findings: briefly(report) }).toEqual({ links, findings });
  });

  it.each([
    [X4, '&pcie3x4 { interrupt-names = "intx"; };', 'ENODATA'],
    [X4, '&pcie3x4 { interrupt-names = "sys", "legacy"; };', 'EOVERFLOW'],
    [X4, '&pcie3x4 { /delete-property/ interrupt-names; };', 'EINVAL'],
    [X4, '&pcie3x4 { /delete-property/ resets; };', 'ENOENT'],
    [X4, '&pcie3x4 { phy-names = "pcie"; };', 'ENODEV'],
    [COMBO, '&combphy2_psu { clock-names = "core", "apb", "pipe"; };', 'EINVAL'],
    [COMBO, '&combphy2_psu { /delete-property/ clock-names; };', 'EFAULT'],
    [PCIE3, '&pcie30phy { data-lanes = <1>; };', 'EOVERFLOW'],
    [PCIE3, '&pcie30phy { /delete-property/ clocks; };', 'ENODEV'],
  ])('%s fails with "%s"', (path, edit, errno) => {
    expect(boot(edit).devices.find((device) => device.path === path)).toMatchObject({ status: 'failed', errno });
  });
});

it('binds a controller whose misread I/O window wraps round, and finds the missing cell count', () => {
  const report = boot(`&pcie2x1l1 { /delete-property/ #address-cells;
    ranges = <0x01000000 0 0xf3100000 0 0xf3100000 0 0x100000>; };`);
  expect(statuses(report)[X1]).toBe('up');
  expect(briefly(report)).toContain(`error pci-address-cells ${X1}`);
});

it('does not hold a fixed clock back for its pins', () => {
  const report = boot(`&{/pinctrl} { clocks { rtc_pins: rtc-pins { }; }; };
    / { rtc { compatible = "fixed-clock"; #clock-cells = <0>; pinctrl-names = "default"; pinctrl-0 = <&rtc_pins>; }; };`);
  expect(statuses(report)).toMatchObject({ '/pinctrl': 'failed', '/rtc': 'up' });
});

describe('the RK3568', () => {
  const NODES = `/ {
    pipegrf: syscon@fdc50000 { compatible = "rockchip,rk3568-pipe-grf", "syscon"; reg = <0 0xfdc50000 0 0x1000>; };
    grf0: syscon@fdc70000 { compatible = "rockchip,rk3568-pipe-phy-grf", "syscon"; reg = <0 0xfdc70000 0 0x1000>; };
    grf1: syscon@fdc80000 { compatible = "rockchip,rk3568-pipe-phy-grf", "syscon"; reg = <0 0xfdc80000 0 0x1000>; };
    grf3: syscon@fdcb8000 { compatible = "rockchip,rk3568-pcie3-phy-grf", "syscon"; reg = <0 0xfdcb8000 0 0x10000>; };
    combphy0: phy@fe820000 { compatible = "rockchip,rk3568-naneng-combphy"; reg = <0 0xfe820000 0 0x100>; #phy-cells = <1>;
      clocks = <&pmucru 31>, <&cru 380>; clock-names = "ref", "apb"; resets = <&cru 453>;
      assigned-clocks = <&pmucru 31>; assigned-clock-rates = <100000000>;
      rockchip,pipe-grf = <&pipegrf>; rockchip,pipe-phy-grf = <&grf0>; };
    pcie30phy: phy@fe8c0000 { compatible = "rockchip,rk3568-pcie3-phy"; reg = <0 0xfe8c0000 0 0x20000>; #phy-cells = <0>;
      clocks = <&cru 375>; clock-names = "pclk"; resets = <&cru 446>; reset-names = "phy"; rockchip,phy-grf = <&grf3>;
      data-lanes = <1 2>; };
    pcie@fe270000 { compatible = "rockchip,rk3568-pcie"; device_type = "pci"; #address-cells = <3>; #size-cells = <2>;
      reg = <3 0xc0400000 0 0x400000>, <0 0xfe270000 0 0x10000>, <0 0xf2000000 0 0x100000>;
      reg-names = "dbi", "apb", "config"; ranges = <0x02000000 0 0xf2200000 0 0xf2200000 0 0x1e00000>;
      clocks = <&cru 136>, <&cru 137>, <&cru 138>, <&cru 139>; resets = <&cru 177>; power-domains = <&power 15>;
      interrupts = <0 157 4>; interrupt-names = "legacy"; msi-map = <0 &gic 0x1000 0x1000>;
      #interrupt-cells = <1>; interrupt-map-mask = <0 0 0 7>;
      interrupt-map = <0 0 0 1 &intx 0>, <0 0 0 2 &intx 1>, <0 0 0 3 &intx 2>, <0 0 0 4 &intx 3>;
      phys = <&pcie30phy>; phy-names = "pcie-phy";
      intx: legacy-interrupt-controller { interrupt-controller; #address-cells = <0>; #interrupt-cells = <1>; }; };
  };
  &gic { msi-controller; mbi-ranges = <296 24>; };
  &usb_host0_xhci { phys = <&usb2phy0_otg>, <&combphy0 4>; phy-names = "usb2-phy", "usb3-phy"; dr_mode = "host";
    /delete-property/ maximum-speed; };`;
  const boot3568 = (edit) =>
    reportOn(treeOf(`#include "board.dtsi"\n${edit}`, { '/board.dtsi': board('boards/rk3568-example') + NODES }));

  it.each([
    ['', 1, true, []],
    ['&pcie30phy { /delete-property/ data-lanes; };', 0, true, ['error rockchip-pcie3-lanes /phy@fe8c0000']],
    [
      '&usb_host0_xhci { phys = <&usb2phy0_otg>, <&combphy0 1>; };',
      1,
      false,
      ['error rockchip-combphy-type /usb@fcc00000'],
    ],
    ['&combphy0 { rockchip,pipe-phy-grf = <&grf1>; };', 1, false, ['error wrong-syscon /phy@fe820000']],
  ])('with "%s" has %i cards, and SuperSpeed: %s', (edit, cards, isSuperSpeed, findings) => {
    const report = boot3568(edit);
    expect(briefly(report)).toEqual(findings);
    expect(linksOf(report)).toHaveLength(cards);
    expect(report.usb.some(({ speed }) => speed === 'super')).toBe(isSuperSpeed);
    expect(statuses(report)['/pcie@fe270000']).toBe('up');
  });
});
