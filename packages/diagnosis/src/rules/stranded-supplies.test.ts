import { expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { bootNodes } = bootingWith();

const GPIO = 'gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };';
const rail = (name, more = '') =>
  `${name}: ${name} { compatible = "regulator-fixed"; regulator-name = "${name}"; ${more} };`;

it.each([
  ['', '', ['note supply-switched-off /hub']],
  ['regulator-always-on;', '', []],
  ['', 'user { compatible = "x,user"; vdd-supply = <&hub>; };', []],
])('a rail that is on at boot, with %j and %j', (more, user, findings) => {
  const report = bootNodes(`${GPIO} ${rail('hub', `gpio = <&gpio 1 0>; regulator-boot-on; ${more}`)} ${user}`);
  expect(briefly(report)).toEqual(findings);
});
