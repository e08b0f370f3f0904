import { briefly } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import { reportOn } from './test-support.js';

const [DWC3, EHCI, OHCI] = ['/usb@fcc00000', '/usb@fd800000', '/usb@fd840000'];
const [PHY0, PHY1] = ['/usb2phy@fe8a0000', '/usb2phy@fe8b0000'];
const working = ({ usb }) => [DWC3, EHCI].filter((path) => usb.some(({ controller }) => controller === path));
const errnoOf = ({ devices }, path) => devices.find((device) => device.path === path).errno;
const both = (body) => `&usb_host0_ehci { ${body} }; &usb_host0_ohci { ${body} };`;
const UNSUPPLIED = '&usb2phy1_otg { /delete-property/ phy-supply; };';

describe('an RK3568', () => {
  it('has a device on each host port, and is a device on its dual-role one', () => {
    const report = reportOn('rk3568');
    expect([briefly(report), working(report)]).toEqual([[], [DWC3, EHCI]]);
    expect(report.usbRoles).toMatchObject([
      { role: 'host', status: 'works', sensor: PHY0 },
      { role: 'device', status: 'works' },
    ]);
  });

  it.each([
    ['&usb2phy1_otg { status = "disabled"; };', [`error supplier-disabled ${PHY1}/otg-port`], [DWC3]],
    [both('phys = <&usb2phy0_otg>;'), [EHCI, OHCI].map((path) => `error rockchip-usb-wrong-phy ${path}`), [DWC3]],
    ['&usb_host0_ehci { /delete-property/ phys; };', [`warning rockchip-usb-wrong-phy ${EHCI}`], [DWC3, EHCI]],
    [both('clocks = <&cru HCLK_USB2HOST0_ARB>, <&cru HCLK_USB2HOST0>;'), [], [DWC3, EHCI]],
    ['&usb_host0_xhci { phys = <&usb2phy1_otg>; };', [`error rockchip-usb-wrong-phy ${DWC3}`], [EHCI]],
    ['&usb2phy1 { rockchip,usbgrf = <&usb2phy0_grf>; };', [`error wrong-syscon ${PHY1}`], [DWC3]],
    ['&usb2phy0 { compatible = "rockchip,rk3566-usb2phy"; };', [`error wrong-compatible ${PHY0}`], [EHCI]],
    [
      `${UNSUPPLIED} &usb2phy1_otg { vbus-supply = <&vbus_host>; };`,
      [`error rockchip-vbus-misplaced ${PHY1}/otg-port`],
      [DWC3],
    ],
    [`${UNSUPPLIED} &usb2phy1 { phy-supply = <&vbus_host>; };`, [`error rockchip-vbus-misplaced ${PHY1}`], [DWC3]],
    [`${UNSUPPLIED} &usb2phy1_otg { vbus-supply = <&vbus_otg>; }; /delete-node/ &vbus_host;`, [], [DWC3, EHCI]],
  ])('with %s', (edit, findings, hosts) => {
    const report = reportOn('rk3568', edit);
    expect([briefly(report), working(report)]).toEqual([findings, hosts]);
  });

  it('finds an extcon that is the other PHY', () => {
    const report = reportOn('rk3568', '&usb_host0_xhci { extcon = <&usb2phy1>; };');
    expect(briefly(report)).toEqual([`error rockchip-usb-wrong-phy ${DWC3}`]);
  });

  it.each([
    ['&usb2phy1 { /delete-property/ rockchip,usbgrf; };', PHY1, 'ENODEV'],
    ['&usb2phy1 { clock-output-names = "clk_usbphy0_480m"; };', PHY1, 'EEXIST'],
    ['&usb2phy0 { reg = <0 0xfe8a1000 0 0x1000>; };', PHY0, 'EINVAL'],
    ['&usb2phy0 { /delete-property/ interrupts; };', PHY0, 'EINVAL'],
    ['&usb2phy1 { /delete-property/ interrupts; };', PHY1, undefined],
  ])("has Linux's errno with %s", (edit, path, errno) => {
    expect(errnoOf(reportOn('rk3568', edit), path)).toBe(errno);
  });
});

describe('an RK3588', () => {
  const [GRF, HOST] = ['/syscon@fd5d8000', '/usb@fc800000'];

  it.each([
    ['', [], true],
    ['&u2phy2 { reg = <0x9000 0x10>; };', [`error rockchip-usb2phy-unknown ${GRF}/usb2phy@8000`], false],
    ['&u2phy2 { interrupts = <0 392 4 0>; };', [`error wrong-interrupt ${GRF}/usb2phy@8000`], true],
    ['&u2phy2 { compatible = "rockchip,rk3588s-usb2phy"; };', [`error wrong-compatible ${GRF}/usb2phy@8000`], false],
    [
      `&{${GRF}} { compatible = "rockchip,rk3588-usb2phy-grf", "syscon"; };`,
      [`error rockchip-syscon-not-populated ${GRF}`],
      false,
    ],
  ])('with "%s"', (edit, findings, works) => {
    const report = reportOn('rk3588', edit);
    expect([briefly(report), report.usb.some(({ controller }) => controller === HOST)]).toEqual([findings, works]);
  });
});

it("simulates nothing of a tree for Rockchip's own kernel, and says so", () => {
  const report = reportOn(
    'rk3588',
    '/ { cpuinfo { compatible = "rockchip,cpuinfo"; }; }; &u2phy2 { resets = <&cru 786505>; };',
  );
  expect([report.findings, report.usb]).toEqual([[], []]);
  expect(report.unchecked.map(({ id }) => id)).toContain('chip-not-modelled');
});
