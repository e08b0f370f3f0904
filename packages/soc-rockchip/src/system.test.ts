import { briefly } from '@sdk/diagnosis/testing';
import { expect, it } from 'vitest';
import { reportOn } from './test-support.js';

const [DWC3, POWER] = ['/usb@fcc00000', '/power-management@fdd90000/power-controller'];
const errnoOf = ({ devices }, path) => devices.find((device) => device.path === path).errno;
const group = (name, pins) => `${name} { rockchip,pins = <${pins} &pcfg_pull_none>; };`;
const USES = 'pinctrl-names = "default"; pinctrl-0 = <&mine>;';

it.each([
  ['&vbus_host_en { rockchip,pins = <0 6 &pcfg_pull_none>; };', 'rockchip-pin-group', '/pinctrl', 'EINVAL'],
  [`&pinctrl { unused { ${group('g', '5 6 0')} }; };`, 'rockchip-pin-group', '/pinctrl', 'EINVAL'],
  [
    `&pinctrl { ${group('mine: g', '0 5 0')} }; &vbus_otg { ${USES} };`,
    'rockchip-pin-group',
    '/regulator-vbus-otg',
    'EINVAL',
  ],
  ['&pinctrl { /delete-property/ rockchip,grf; };', 'resource-not-listed', '/pinctrl', 'EINVAL'],
  ['&gpio0 { clocks = <&pmucru PCLK_GPIO0>; };', 'resource-not-listed', '/pinctrl/gpio@fdd60000', 'EINVAL'],
  ['&pd_pipe { reg = <16>; };', 'rockchip-power-domain-node', POWER, 'EINVAL'],
  ['&pd_pipe { reg = <14>; };', 'rockchip-power-domain-node', DWC3, 'ETIMEDOUT'],
  ['&pd_pipe { pm_qos = <&gic>; };', 'rockchip-power-domain-node', POWER, 'ENODEV'],
  ['&usb_host0_xhci { power-domains = <&power 7>; };', 'wrong-power-domain', DWC3, 'ETIMEDOUT'],
  ['&usb_host0_xhci { clocks = <&cru 166>, <&cru 167>, <&cru 999>; };', 'wrong-clock', DWC3, 'EINVAL'],
  ['&usb_host0_xhci { clock-names = "ref_clk", "suspend_clk", "bus"; };', 'wire-not-listed', DWC3, 'EFAULT'],
])('%s fails a probe', (edit, id, path, errno) => {
  const report = reportOn('rk3568', edit);
  expect([report.findings.map((finding) => finding.id), errnoOf(report, path)]).toEqual([[id], errno]);
});

it('loses a block after its probe if nothing holds its domain', () => {
  const report = reportOn(
    'rk3588',
    ['ehci', 'ohci'].map((kind) => `&usb_host0_${kind} { /delete-property/ power-domains; };`).join('') +
      '&{/usb@fc000000} { status = "disabled"; };',
  );
  expect(errnoOf(report, '/usb@fc800000')).toBeUndefined();
  expect(briefly(report)).toContain('error wire-not-listed /usb@fc800000');
});

it('warns of a block that relies on another to hold its domain', () => {
  const report = reportOn('rk3588', '&usb_host0_ehci { /delete-property/ power-domains; };');
  expect(briefly(report)).toEqual(['warning wire-not-listed /usb@fc800000']);
});

it.each([
  ['g', '0 5 1', ['rockchip-gpio-remuxed']],
  ['g', '0 4 1', []],
  ['vbus-host-en', '0 4 1', ['rockchip-pin-group-shadowed']],
])('a UART with a group named %s of <%s>', (name, pins, ids) => {
  const edit = `&pinctrl { uart { ${group(`mine: ${name}`, pins)} }; }; / { uart { compatible = "x,uart"; ${USES} }; };`;
  expect(reportOn('rk3568', edit).findings.map(({ id }) => id)).toEqual(ids);
});
