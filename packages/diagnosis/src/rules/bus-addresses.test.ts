import { expect, it } from 'vitest';
import { bootingWith, briefly, statuses } from '../testing.js';

const { bootNodes } = bootingWith();

const fixes = ({ findings }) => findings.map(({ fix }) => fix);
const onI2c = (nodes) => `i2c { compatible = "x,i2c"; #address-cells = <1>; #size-cells = <0>; ${nodes} };`;
const errnoOf = ({ devices }, path) => devices.find((device) => device.path === path).errno;

it.each([
  ['0x7f', []],
  ['0xd0', [expect.stringContaining('reg = <0x68>')]],
  ['0x800000d0', []],
])('the I2C address %s', (address, expected) => {
  const report = bootNodes(`i2c { compatible = "x,i2c"; #address-cells = <1>; #size-cells = <0>;
    rtc { compatible = "x,rtc"; reg = <${address}>; }; };`);
  expect(fixes(report)).toEqual(expected);
});

it.each([
  [1, []],
  [0, ['warning invalid-value /usb/hub']],
])('a hub on USB port %i', (port, findings) => {
  const report = bootNodes(`usb { compatible = "x,usb"; #address-cells = <1>; #size-cells = <0>;
    hub { compatible = "usb424,2514"; reg = <${port}>; }; };`);
  expect(briefly(report)).toEqual(findings);
});

it.each([
  ['0x75', undefined, 'assumed'],
  ['0x74', 'EBUSY', 'deferred'],
  ['0xe8', 'EINVAL', 'deferred'],
])('an expander at %s, after a chip at 0x74', (address, errno, ofUser) => {
  const report = bootNodes(`${onI2c(`first { compatible = "x,first"; reg = <0x74>; };
      second: second { compatible = "x,gpio"; reg = <${address}>; gpio-controller; #gpio-cells = <2>; };`)}
    user { compatible = "x,user"; reset-gpios = <&second 1 0>; };`);
  expect([errnoOf(report, '/i2c/second'), statuses(report)['/user']]).toEqual([errno, ofUser]);
  expect(report.findings).toMatchObject(errno ? [{ severity: 'error', property: 'reg' }] : []);
});
