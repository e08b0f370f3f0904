import { bootingWith } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import { BUILT_INS } from './all.js';

const { bootNodes } = bootingWith(...BUILT_INS);

const GPIO = 'gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };';
const rail = (name, more = '') =>
  `${name}: ${name} { compatible = "regulator-fixed"; regulator-name = "${name}"; ${more} };`;
const fixes = ({ findings }) => findings.map(({ fix }) => fix);

describe('a supply or GPIO that the driver never asks for', () => {
  it.each([
    ['mmc', 'x,mmc', 'vmcc-supply = <&on>;', 'vmmc-supply'],
    ['mmc', 'x,mmc', 'vmmc-supply = <&on>; vqmmc-supply = <&on>; vmcc-supply = <&on>;', undefined],
    ['mmc', 'x,mmc', 'pbias-supply = <&switched>;', undefined],
    ['camera', 'sony,imx219', 'vana-supply = <&on>;', 'VANA-supply'],
    ['usb', 'snps,dwc2', 'vusb-a-supply = <&on>; vusb_d-supply = <&on>;', 'vusb_a-supply'],
    ['pcie', 'rockchip,rk3568-pcie', 'vpcie-supply = <&on>;', 'vpcie3v3-supply'],
    ['sata', 'nvidia,tegra124-ahci', 'target-1v2-supply = <&on>;', undefined],
    ['fan', 'pwm-fan', 'pwms = <&pwm 0 40000>; vcc-supply = <&switched>;', 'fan-supply'],
    ['fan', 'pwm-fan', 'pwms = <&pwm 0 40000>; vcc-supply = <&on>;', undefined],
    ['expander', 'nxp,pca9555', 'vdd-supply = <&switched>;', 'vcc-supply'],
    ['mux', 'nxp,pca9546', 'vdd-supply = <&switched>;', undefined],
    ['mux', 'nxp,pca9548', 'vcc-supply = <&switched>;', 'vdd-supply'],
    ['leds', 'nxp,pca9552', 'vdd-supply = <&switched>;', undefined],
    ['camera', 'sony,imx219', 'avdd-reg = "vana"; vana-supply = <&switched>;', undefined],
    ['connector', 'gpio-usb-b-connector', 'vbus-gpio = <&gpio 1 0>; id-det-gpios = <&gpio 2 0>;', 'id-gpios'],
    ['connector', 'gpio-usb-b-connector', 'vbus-gpio = <&gpio 1 0>;', undefined],
    ['any', 'x,any', 'avdd-suply = <&on>;', 'avdd-supply'],
    ['any', 'x,any', 'avdd_supply = <&on>;', 'avdd-supply'],
    ['any', 'x,any', 'avdd-supplies = <&on>;', 'avdd-supply'],
    ['any', 'x,any', 'power-supplies = <&gpio>;', undefined],
  ])('%s (%s) with %s', (name, compatible, properties, meant) => {
    const report = bootNodes(`${GPIO} ${rail('on', 'regulator-always-on;')} ${rail('switched')}
      pwm: pwm { compatible = "x,pwm"; #pwm-cells = <2>; };
      ${name} { compatible = "${compatible}"; ${properties} };`);
    expect(fixes(report)).toEqual(meant ? [`rename it to ${meant}`] : []);
  });
});
