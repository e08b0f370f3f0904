import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { ClockSource, fixedClockDriver, getClock, getClocks, provideClocks } from './index.js';

function board() {
  const running = new Set();
  const probe = (device) => {
    const gate = (name, ops) =>
      new ClockSource(device, name, { enable: () => running.add(name), disable: () => running.delete(name), ...ops });
    const [slow, fast] = [gate('slow', { rate: () => 100 }), gate('fast', { rate: () => 400 })];
    let parent = slow;
    let divider = 1;
    const dividerFor = (hz) => Math.ceil(parent.rate / hz);
    const leaf = gate('leaf', {
      parent: () => parent,
      setParent: (next) => (parent = next),
      rate: () => parent.rate / divider,
      roundRate: (hz) => parent.rate / dividerFor(hz),
      setRate: (hz) => (divider = dividerFor(hz)),
    });
    provideClocks(device, ({ args: [id] }) => [slow, fast, leaf][id]);
  };
  const { kernel, device } = bootSnippet(
    `osc: osc { compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <32768>; };
     car: car { compatible = "car"; #clock-cells = <1>; };
     a { compatible = "user"; clocks = <&car 2>, <&car 1>, <&osc>; clock-names = "leaf", "fast", "osc"; };
     b { compatible = "user"; clocks = <&car 2>; };`,
    [fixedClockDriver, { name: 'car', compatible: ['car'], probe }],
  );
  return { kernel, running, a: device('/a'), b: device('/b') };
}

it('runs a clock and its parent while any consumer has it enabled', () => {
  const { kernel, running, a, b } = board();
  const clock = getClock(a, 'leaf');
  clock.enable();
  getClock(b).enable();
  clock.disable();
  expect([...running]).toEqual(['slow', 'leaf']);
  kernel.unbind(b);
  expect([...running]).toEqual([]);
});

it('moves a running clock to its new parent', () => {
  const { kernel, running, a } = board();
  const clock = getClock(a, 'leaf');
  clock.enable();
  clock.setParent(getClock(a, 'fast'));
  expect([[...running], clock.rate]).toEqual([['leaf', 'fast'], 400]);
  expect(() => getClock(a, 'fast').setParent(clock)).toThrow('is fixed');
  kernel.shutdown();
  expect(kernel.countsInUse.size).toBe(0);
});

it('returns the rate that it really gives', () => {
  const { a } = board();
  expect(getClock(a, 'leaf').setRate(30)).toBe(25);
  expect(getClock(a, 'osc').setRate(1e6)).toBe(32768);
  expect(getClocks(a).map(({ rate }) => rate)).toEqual([25, 400, 32768]);
});

it('refuses to change a rate that another device relies on', () => {
  const { kernel, a, b } = board();
  getClock(a, 'leaf').holdRate();
  expect(getClock(b).setRate(100)).toBe(100);
  expect(() => getClock(b).setRate(50)).toThrow('a relies on the rate of clock leaf');
  kernel.unbind(a);
  expect(getClock(b).setRate(50)).toBe(50);
});

it('is ENOENT for a name that is not listed, unless optional', () => {
  const { a } = board();
  expect(() => getClock(a, 'bus')).toThrow(expect.objectContaining({ errno: 'ENOENT' }));
  expect(getClock(a, { name: 'bus', optional: true })).toBeUndefined();
});
