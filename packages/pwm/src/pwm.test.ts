import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { getPwm, providePwms, pwmControllerOf } from './index.js';

function bench(pwms) {
  const states = [];
  const ops = { channels: 2, apply: (channel, state) => (states[channel] = state), getState: (at) => states[at] };
  const snippet = bootSnippet(
    `pwm: pwm { compatible = "test,pwm"; #pwm-cells = <3>; };
     fan: fan { compatible = "test,fan"; pwms = <${pwms}>; pwm-names = "motor"; };
     led: led { compatible = "test,led"; pwms = <&pwm 1 500 0>; };`,
    [{ name: 'pwm', compatible: ['test,pwm'], probe: (device) => providePwms(device, ops) }],
  );
  return { ...snippet, states, fan: snippet.device('&fan'), led: snippet.device('&led') };
}

it("applies the tree's period and polarity unless told otherwise", () => {
  const pwm = getPwm(bench('&pwm 1 1000 1').fan, 'motor');
  pwm.apply({ enabled: true, dutyNs: 250 });
  expect(pwm.getState()).toEqual({ enabled: true, periodNs: 1000, dutyNs: 250, inverted: true });
});

it.each([{ periodNs: 0 }, { periodNs: 10.5 }, { periodNs: NaN }, { dutyNs: 1001 }, { dutyNs: -1 }])(
  'keeps %j from the controller',
  (state) => {
    const { fan, states } = bench('&pwm 0 1000 0');
    expect(() => getPwm(fan).apply({ enabled: true, ...state })).toThrow(/whole number of nanoseconds/);
    expect(states).toEqual([]);
  },
);

it('refuses a channel past the last, and an entry that is not listed', () => {
  const { fan } = bench('&pwm 2 1000 0');
  expect(() => getPwm(fan)).toThrow('channels 0 to 1, not 2');
  expect(() => getPwm(fan, 'pump')).toThrow(expect.objectContaining({ errno: 'ENOENT' }));
  expect(getPwm(fan, { name: 'pump', optional: true })).toBeUndefined();
});

it('gives a channel one owner, and stops and frees it when that owner goes', () => {
  const { fan, led, kernel, states } = bench('&pwm 1 1000 0');
  getPwm(fan).apply({ enabled: true });
  expect(() => getPwm(led)).toThrow('led asks for channel 1 of pwm, which fan holds');
  kernel.unbind(fan);
  expect(states[1].enabled).toBe(false);
  expect(getPwm(led).args.periodNs).toBe(500);
});

it('knows a controller by its node only while it is bound', () => {
  const { kernel, device } = bench('&pwm 0 1000 0');
  const controller = device('&pwm');
  expect(pwmControllerOf(kernel, controller.node).device).toBe(controller);
  kernel.unbind(controller);
  expect(pwmControllerOf(kernel, controller.node)).toBeUndefined();
});
