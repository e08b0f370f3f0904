import { expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { bootNodes } = bootingWith();

it.each([
  ['0 2', []],
  ['0xffffffff 0xffffffff', []],
  ['2 3', ['warning cooling-state-missing /thermal-zones/cpu/cooling-maps/hot']],
])('the states %s of a fan with three levels', (states, findings) => {
  const report = bootNodes(`fan: fan { compatible = "pwm-fan"; #cooling-cells = <2>; cooling-levels = <0 99 255>; };
    thermal-zones { cpu { cooling-maps { hot { cooling-device = <&fan ${states}>; }; }; }; };`);
  expect(briefly(report)).toEqual(findings);
});
