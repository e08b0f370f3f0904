import { readFileSync } from 'node:fs';
import { boot } from '@sdk/board';
import { parseWiring } from '@sdk/board/wiring';
import { compile } from '@sdk/dt';
import { describe, expect, it } from 'vitest';

function outcome(chip, edit, wiring?) {
  const source = readFileSync(new URL(`../packages/soc-imx/boards/${chip}.dts`, import.meta.url), 'utf8');
  const { devices, findings, usb } = boot(compile(source + edit, { file: 'board.dts' }), { wiring }).report();
  const { status, errno } = devices.findLast(({ path }) => path.startsWith('/usb@'));
  return [errno && status === 'failed' ? errno : status, usb.length, ...findings.map(({ id }) => id)].join(' ');
}

const NOP = '/ { nop: nop { compatible = "usb-nop-xceiv"; #phy-cells = <0>; }; };';
const HOST = '&usbotg { dr_mode = "host"; };';
const HSIC = `${NOP} / { usbh2: usb@2184400 { compatible = "fsl,imx6q-usb"; reg = <0x2184400 0x200>; interrupts = <0 41 4>;
  clocks = <&clks 162>; fsl,usbphy = <&nop>; fsl,usbmisc = <&usbmisc 2>; phy_type = "hsic"; }; };
  &iomuxc { strobe: strobegrp { fsl,pins = <0x084 0x398 0 0 0 0x13030>; }; };`;

describe('the i.MX6', () => {
  it.each([
    ['', 'up 1'],
    ['&usbotg { dr_mode = "peripheral"; };', 'up 0'],
    [`${HOST} ${NOP} &usbotg { fsl,usbphy = <&nop>; };`, 'ETIMEDOUT 0 imx-usb-wrong-phy'],
    [`${NOP} &usbotg { fsl,usbphy = <&nop>; };`, 'up 0 imx-usb-wrong-phy'],
    [`${HOST} ${NOP} &usbphy1 { status = "disabled"; };`, 'ETIMEDOUT 0 imx-usb-wrong-phy'],
    ['&usbphy1 { status = "disabled"; };', 'ENXIO 0 supplier-disabled'],
    [`${HOST} &usbphy1 { clocks = <&clks 183>; };`, 'up 1 wrong-clock'],
    ['&usbmisc { status = "disabled"; };', 'deferred 0 supplier-disabled'],
    ['&usbotg { fsl,usbmisc = <&usbmisc 1>; };', 'up 1 imx-usb-wrong-usbmisc'],
    ['&usbotg { fsl,usbmisc = <&usbmisc 4>; };', 'EINVAL 0 bad-specifier'],
    ['&usbotg { pinctrl-names = "default"; pinctrl-0 = <&pinctrl_vbus>; };', 'EINVAL 0 pin-conflict'],
  ])('%s: %s', (edit, expected) => expect(outcome('imx6q', edit)).toBe(expected));

  it.each([
    ['', 'up 2'],
    ['&usbh2 { pinctrl-names = "idle", "active"; pinctrl-0 = <&strobe>; pinctrl-1 = <&strobe>; };', 'up 2'],
    ['&usbh2 { pinctrl-names = "default"; pinctrl-0 = <&strobe>; };', 'ENODEV 1 imx-hsic-pin-state'],
    ['&usbh2 { /delete-property/ phy_type; };', 'ETIMEDOUT 1 chipidea-phy-interface'],
    ['&usbh2 { dr_mode = "peripheral"; };', 'ENODEV 1 chipidea-role-unsupported'],
  ])('HSIC %s: %s', (edit, expected) => expect(outcome('imx6q', HSIC + edit)).toBe(expected));
});

describe('the i.MX8M Mini', () => {
  it.each([
    ['', 'up 1'],
    ['&usbotg1 { /delete-property/ phys; };', 'up 1'],
    ['&usbphynop1 { power-domains = <&pgc_otg2>; };', 'ETIMEDOUT 0 imx-usb-phy-unpowered'],
    ['&usbphynop1 { /delete-property/ clock-names; };', 'deferred 0 resource-not-listed'],
    ['&usbphynop1 { vbus-supply = <&vbus>; };', 'EPERM 0 imx-vbus-on-phy'],
    ['&usbotg1 { over-current-active-high; };', 'up 1 imx-over-current-both'],
    [
      `/ { rail: rail { compatible = "regulator-fixed"; regulator-name = "rail"; gpio = <&gpio1 3 0>; enable-active-high; }; };
       &usbphynop1 { vbus-supply = <&rail>; };
       &usbotg1 { /delete-property/ vbus-supply; };`,
      'up 0 imx-vbus-on-phy',
    ],
  ])('%s: %s', (edit, expected) => expect(outcome('imx8mm', edit)).toBe(expected));

  const OC_PAD = `&iomuxc { oc: ocgrp { fsl,pins = <0x05c 0x2c4 0 1 0 0x10>; }; };
    &usbotg1 { pinctrl-names = "default"; pinctrl-0 = <&oc>; };`;
  it.each([
    ['active-low', OC_PAD, 'up 1'],
    ['active-high', OC_PAD, 'up 0 wiring-over-current'],
    ['active-high', '', 'up 1 wiring-over-current'],
  ])('with an over-current signal that is %s (%#)', (polarity, edit, expected) => {
    const wiring = parseWiring(`version: 1\nusb: [{ controller: usbotg1, over-current: ${polarity} }]`);
    expect(outcome('imx8mm', edit, wiring)).toBe(expected);
  });
});
