import { DeviceError } from '@sdk/core';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { applyAssignedClocks, ClockSource, getClock, getClocks, provideClocks } from './index.js';

/** Clocks 0 and 1 are fixed at 100 and 300 Hz; 2 divides one of them. */
const controller = {
  name: 'clocks',
  compatible: ['test,clocks'],
  probe(device) {
    const sources = [100, 300].map((hz) => new ClockSource(device, `${hz}`, { rate: () => hz }));
    let [parent, divider] = [sources[0], 1];
    sources.push(
      new ClockSource(device, 'mux', {
        parent: () => parent,
        setParent: (next) => (parent = next),
        rate: () => parent.rate / divider,
        setRate: (hz) => (divider = Math.ceil(parent.rate / hz)),
      }),
    );
    provideClocks(device, ({ args: [id] }) => {
      if (!sources[id]) throw new DeviceError('EINVAL', `no clock ${id}`);
      return sources[id];
    });
  },
};

const user = (properties, status = 'okay') =>
  bootSnippet(
    `user { compatible = "test,user"; clocks = <&clk 2>; ${properties} };
     clk: clk { compatible = "test,clocks"; #clock-cells = <1>; status = "${status}"; };`,
    [controller],
    { beforeProbe: [applyAssignedClocks] },
  ).device('/user');

it('sets parents before rates, and skips empty entries', () => {
  const device = user(
    'assigned-clocks = <&clk 0>, <&clk 2>; assigned-clock-parents = <0>, <&clk 1>; assigned-clock-rates = <0>, <150>;',
  );
  expect(getClock(device).rate).toBe(150);
});

it('only logs a parent that the clock refuses', () => {
  const device = user('assigned-clocks = <&clk 0>; assigned-clock-parents = <&clk 1>;');
  expect(device.status).toBe('bound');
  expect(device.kernel.log.map(({ message }) => message)).toEqual([
    'assigned-clocks: the parent of clock 100 is fixed',
  ]);
});

it('fails the probe for a clock that does not exist, at its entry', () => {
  const { error } = user('assigned-clocks = <&clk 9>; assigned-clock-rates = <50>;');
  expect([error.errno, error.finding.at.property]).toEqual(['EINVAL', 'assigned-clocks']);
});

it.each([
  ['assigned-clock-parents = <&clk 1>;', 'ENOENT'],
  ['assigned-clocks = <&clk>; assigned-clock-rates = <50>;', 'EINVAL'],
  ['assigned-clocks = <&clk>;', undefined],
  ['assigned-clocks = <&clk 2>; assigned-clock-parents = <&clk>;', undefined],
])('gives the errno of Linux for %s', (properties, errno) => {
  expect(user(properties).error?.errno).toBe(errno);
});

it('does not wait for a provider that is disabled', () => {
  expect(user('assigned-clocks = <&clk 2>; assigned-clock-rates = <50>;', 'disabled').error.errno).toBe('ENOENT');
  const device = user('', 'disabled');
  expect(() => getClock(device)).toThrow(expect.objectContaining({ errno: 'ENOENT' }));
  expect(() => getClocks(device)).toThrow(expect.objectContaining({ errno: 'ENOENT' }));
  expect(getClock(device, { optional: true })).toBeUndefined();
});
