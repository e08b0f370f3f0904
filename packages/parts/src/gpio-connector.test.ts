import { bootingWith } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import * as plugin from './index.js';

const { bootNodes } = bootingWith(plugin);

const GPIO = `gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>;
  interrupt-controller; #interrupt-cells = <2>; };`;
const IRQ = 'interrupts-extended = <&gpio 1 8>;';
const onI2c = (nodes) => `i2c { compatible = "x,i2c"; #address-cells = <1>; #size-cells = <0>; ${nodes} };`;
const errnoOf = ({ devices }, path) => devices.find((device) => device.path === path).errno;

describe('a GPIO connector', () => {
  const expander = (more) =>
    onI2c(
      `expander: gpio@74 { compatible = "ti,tca9539"; reg = <0x74>; gpio-controller; #gpio-cells = <2>; ${more} };`,
    );

  it.each([
    ['', '', 'ENODEV'],
    ['id-gpios = <&gpio 2 0>;', '', undefined],
    ['vbus-gpio = <&gpio 2 0>;', '', undefined],
    ['id-gpios = <&gpio 2 0>; vbus-gpios = <&gpio 2 0>;', '', 'EBUSY'],
    ['vbus-gpios = <&gpio 2>;', '', 'EINVAL'],
    ['id-gpios = <&expander 2 0>;', '', 'ENXIO'],
    ['id-gpios = <&expander 2 0>;', IRQ, undefined],
  ])('with %j, and %j on the expander', (lines, interrupt, errno) => {
    const report = bootNodes(
      `${GPIO} ${expander(interrupt)} connector { compatible = "gpio-usb-b-connector"; ${lines} };`,
    );
    expect(errnoOf(report, '/connector')).toBe(errno);
    expect(report.findings).toHaveLength(errno ? 1 : 0);
  });

  it.each([
    ['det-gpios', 'id-gpios or vbus-gpios'],
    ['vbus-det-gpios', 'vbus-gpios'],
    ['usb-id-gpios', 'id-gpios'],
  ])('whose only line is %s has one finding, on that name', (property, meant) => {
    const report = bootNodes(`${GPIO} connector { compatible = "gpio-usb-b-connector"; ${property} = <&gpio 2 0>; };`);
    expect(report.findings).toMatchObject([{ severity: 'error', property, fix: `rename it to ${meant}` }]);
  });
});
