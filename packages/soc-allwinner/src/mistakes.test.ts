import { briefly, statuses } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import { off, reportOn, without } from './test-support.js';

const [MUSB, PHY, EHCI, OHCI] = ['/usb@1c13000', '/phy@1c13400', '/usb@1c14000', '/usb@1c14400'];
const pmic = (flags = '', status = 'okay') => `/ { pmic { compatible = "x-powers,axp803"; ${flags}
  power: usb-power { compatible = "x-powers,axp803-usb-power-supply"; status = "${status}"; };
  regulators { drive: drivevbus { regulator-name = "drivevbus"; }; }; }; };`;
const uartOn = (pio, pin) => `&${pio} { pins: uart-pins { pins = "${pin}"; function = "uart"; }; };
  / { serial { compatible = "example,uart"; pinctrl-names = "default"; pinctrl-0 = <&pins>; }; };`;
const bothHosts = [EHCI, OHCI].map((host) => `error sunxi-wrong-phy-port ${host}`);
const hostsOf = ({ usb }) => usb.map(({ controller }) => controller).sort();
const rolesOf = ({ usbRoles = [] }) => usbRoles.map(({ role, status }) => `${role} ${status}`);

describe('the A10', () => {
  it.each([
    ['', [MUSB, EHCI], ['host works', 'device works']],
    ['&usb_otg { dr_mode = "host"; };', [MUSB, EHCI], []],
    ['&usb_otg { dr_mode = "peripheral"; };', [EHCI], ['device works']],
    ['&ohci0 { clocks = <&ccu 28>, <&ccu 123>; };', [MUSB, EHCI], ['host works', 'device works']],
    // Neither line can interrupt.
    [
      '&usbphy { usb0_id_det-gpios = <&pio 2 4 0>; usb0_vbus_det-gpios = <&pio 7 22 0>; };',
      [MUSB, EHCI],
      ['host works', 'device works'],
    ],
    [
      `${pmic('x-powers,drive-vbus-en;')} ${without('usbphy', 'usb0_vbus_det-gpios')} /delete-node/ &otg_vbus;
       &usbphy { usb0_vbus-supply = <&drive>; usb0_vbus_power-supply = <&power>; };`,
      [MUSB, EHCI],
      ['host works', 'device works'],
    ],
  ])('works with %j', (edit, hosts, roles) => {
    const report = reportOn('a10', edit);
    expect([briefly(report), hostsOf(report), rolesOf(report)]).toEqual([[], hosts, roles]);
  });

  it.each([
    ['&usbphy { reset-names = "usb1_reset", "usb2_reset"; resets = <&ccu 2>, <&ccu 3>; };', 'resource-not-listed', PHY],
    ['&usbphy { usb0_id_det-gpios = <&pio 7 30 0>; };', 'bad-specifier', PHY],
    ['&usbphy { usb0_id_det-gpios = <&pio 7 6 0>; };', 'gpio-conflict', PHY],
    ['&usbphy { usb0_vbus_power-supply = <&otg_vbus>; };', 'sunxi-vbus-wrong-kind', PHY],
    [`${pmic()} &usbphy { usb2_vbus-supply = <&power>; };`, 'sunxi-vbus-wrong-kind', PHY],
    [`${pmic()} &usbphy { usb2_vbus-supply = <&drive>; };`, 'sunxi-drivevbus-off', '/pmic'],
    [`${pmic('', 'disabled')} &usbphy { usb0_vbus_power-supply = <&power>; };`, 'supplier-disabled', '/pmic/usb-power'],
    ['&pio { vcc-ph-supply = <&host_vbus>; };', 'supplier-cycle', '/pinctrl@1c20800'],
  ])('loses every port after %j', (edit, id, node) => {
    const report = reportOn('a10', edit);
    expect([briefly(report), hostsOf(report)]).toEqual([[`error ${id} ${node}`], []]);
  });

  it.each([
    [off('otg_sram'), 'sunxi-otg-sram', 'up'],
    [without('usb_otg', 'allwinner,sram'), 'sunxi-otg-sram', 'up'],
    ['&usb_otg { allwinner,sram = <&otg_sram 0>; };', 'sunxi-otg-sram', 'up'],
    ['&usb_otg { allwinner,sram = <&otg_sram 2>; };', 'sunxi-otg-sram', 'up'],
    [without('usb_otg', 'interrupt-names'), 'resource-not-listed', 'up'],
    ['&usb_otg { phys = <&usbphy 1>; };', 'sunxi-wrong-phy-port', 'up'],
    ['&host_vbus { regulator-name = "vbus"; };', 'sunxi-regulator-called-vbus', 'failed'],
    [without('usb_otg', 'dr_mode'), 'sunxi-musb-mode', 'failed'],
    [without('usb_otg', 'extcon'), 'resource-not-listed', 'failed'],
    ['&usb_otg { extcon = <&ccu>; };', 'not-a-provider', 'deferred'],
  ])('loses the OTG port after %j', (edit, id, glue) => {
    const report = reportOn('a10', edit);
    expect(report.findings).toMatchObject([{ id, severity: 'error' }]);
    expect([statuses(report)[MUSB], hostsOf(report)]).toEqual([glue, [EHCI]]);
    expect(rolesOf(report)).not.toContain('device works');
  });

  it.each([
    [`&ehci0 { phys = <&usbphy 2>; }; ${without('ohci0', 'phys')}`, ...bothHosts],
    [without('ehci0', 'phys') + without('ohci0', 'phys'), ...bothHosts],
    ['&ehci0 { phys = <&usbphy 0>; };', `error sunxi-wrong-phy-port ${EHCI}`],
    ['&ehci0 { phys = <&usbphy 2>; };', `warning sunxi-wrong-phy-port ${EHCI}`],
    ['&ohci0 { clocks = <&ccu 28>; };', `error wire-not-listed ${OHCI}`],
    ['&ohci0 { clocks = <&ccu 28>, <&ccu 124>; };', `error wrong-clock ${OHCI}`],
    [without('usbphy', 'usb0_id_det-gpios'), `warning sunxi-otg-no-id ${PHY}`],
    ['&usbphy { usb0_id_det-gpios = <&pio 7 4 1>; };', `warning sunxi-otg-id-inverted ${PHY}`],
    ...[
      ['usb2_vbus', 'sunxi-vbus-port-unused'],
      ['usb3_vbus', 'misspelt-property'],
      ['usb1-vbus', 'misspelt-property'],
    ].map(([name, id]) => [
      `${without('usbphy', 'usb1_vbus-supply')} &usbphy { ${name}-supply = <&host_vbus>; };`,
      `warning ${id} ${PHY}`,
    ]),
    [uartOn('pio', 'PH6'), 'warning pin-conflict /serial'],
  ])('reports %j', (edit, ...findings) => {
    expect(briefly(reportOn('a10', edit))).toEqual(findings);
  });
});

describe('the H6', () => {
  const [OTG, EHCI0, DWC3] = ['/usb@5100000', '/usb@5101000', '/usb@5200000'];
  const peripheral = '&usb_otg { dr_mode = "peripheral"; };';
  const otg = '&usb_otg { dr_mode = "otg"; }; &usbphy { usb0_id_det-gpios = <&r_pio 0 6 0>; };';

  it.each([
    ['', [], [EHCI0, DWC3], []],
    [off('usb_otg'), [], [EHCI0, DWC3], []],
    [peripheral + off('ehci0', 'ohci0'), [], [DWC3], ['device works']],
    [otg + without('ehci0', 'phys') + without('ohci0', 'phys'), [], [EHCI0, DWC3], ['host works', 'device works']],
    [peripheral, [`warning sunxi-otg-held-as-host ${OTG}`], [EHCI0, DWC3], []],
    [otg, [`note sunxi-otg-held-as-host ${OTG}`], [EHCI0, DWC3], []],
    [off('ehci0', 'ohci0'), [`error sunxi-otg-hosts-disabled ${EHCI0}`], [DWC3], []],
    ['&r_intc { interrupts = <0 96 1>; };', ['error resource-not-listed /interrupt-controller@7021000'], [], []],
    ['&usb_otg { reg = <0x5100000 0x401>; };', [`error range-conflict ${OTG}`], [EHCI0, DWC3], []],
    [off('usb3phy'), ['error supplier-disabled /phy@5210000'], [EHCI0], []],
    [without('dwc3', 'phys', 'phy-names'), [`error usb-port-dead ${DWC3}`], [EHCI0], []],
    ['&usbphy { compatible = "allwinner,sun8i-h3-usb-phy"; };', ['error resource-not-listed /phy@5100400'], [DWC3], []],
    ['&vbus { gpio = <&r_pio 11 5 0>; };', ['error bad-specifier /usb-vbus'], [], []],
    [uartOn('r_pio', 'PL5'), ['warning pin-conflict /serial'], [EHCI0, DWC3], []],
  ])('with %j', (edit, findings, hosts, roles) => {
    const report = reportOn('h6', edit);
    expect([briefly(report), hostsOf(report), rolesOf(report)]).toEqual([findings, hosts, roles]);
  });
});
