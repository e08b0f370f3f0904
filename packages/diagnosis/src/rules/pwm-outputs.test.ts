import { expect, it } from 'vitest';
import { bootingWith, briefly } from '../testing.js';

const { bootNodes } = bootingWith();

it.each([
  ['', []],
  ['compatible = "x,light";', ['warning pwm-conflict /b']],
])('a PWM channel that a node with %j names too', (compatible, findings) => {
  const report = bootNodes(`pwm: pwm { compatible = "x,pwm"; #pwm-cells = <2>; };
    a { compatible = "x,light"; pwms = <&pwm 0 100>; }; b { ${compatible} pwms = <&pwm 0 100>; };`);
  expect(briefly(report)).toEqual(findings);
});
