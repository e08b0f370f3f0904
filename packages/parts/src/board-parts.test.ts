import { bootingWith, briefly } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import * as plugin from './index.js';

const { bootNodes } = bootingWith(plugin);

describe('one GPIO line that two nodes name', () => {
  it.each([
    ['x,hub', 'peer-hub = <&b>;', 'peer-hub = <&a>;', []],
    ['cirrus,cs35l41', '', '', []],
    ['sdw20217020400', '', '', []],
    ['x,camera', '', '', ['warning gpio-conflict /b']],
  ])('%s', (compatible, one, other, findings) => {
    const part = (name, more) =>
      `${name}: ${name} { compatible = "${compatible}"; reset-gpios = <&gpio 1 0>; ${more} };`;
    const gpio = 'gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>; };';
    expect(briefly(bootNodes(gpio + part('a', one) + part('b', other)))).toEqual(findings);
  });
});

it.each(['', 'pwms;'])('a fan with { %s } has no PWM, and fails with ENOENT', (pwms) => {
  const report = bootNodes(`fan { compatible = "pwm-fan"; ${pwms} };`);
  expect([report.devices[0].errno, ...briefly(report)]).toEqual(['ENOENT', 'error resource-not-listed /fan']);
});
