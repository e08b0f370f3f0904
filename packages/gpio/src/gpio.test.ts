import { DeviceError } from '@sdk/core';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { getGpio, provideGpios } from './index.js';

function board(hogs = '') {
  const levels = new Map();
  const probe = (device) =>
    provideGpios(device, {
      nameOf(id) {
        if (id > 7) throw new DeviceError('EINVAL', 'it has lines 0 to 7');
        return `P${id}`;
      },
      setInput: (id) => levels.delete(id),
      setOutput: (id, level) => levels.set(id, level),
      get: (id) => levels.get(id) ?? false,
    });
  const { kernel, device } = bootSnippet(
    `g: g { compatible = "g"; gpio-controller; #gpio-cells = <2>; ${hogs} };
     a { compatible = "user"; reset-gpios = <&g 1 1>; enable-gpio = <&g 2 0>; wild-gpios = <&g 8 0>;
       twin-gpios = <&g 1 0>; };
     b { compatible = "user"; gpios = <&g 1 0>; };`,
    [{ name: 'g', compatible: ['g'], probe }],
  );
  return { kernel, levels, controller: device('/g'), a: device('/a'), b: device('/b') };
}

it('drives an active-low line low when active, and reads both spellings', () => {
  const { a, levels } = board();
  const reset = getGpio(a, { name: 'reset', initial: 'active' });
  getGpio(a, { name: 'enable', initial: 'active' });
  expect([levels.get(1), levels.get(2), reset.get()]).toEqual([false, true, true]);
});

it('refuses a line that the controller lacks, and what it cannot do', () => {
  const { a } = board();
  expect(() => getGpio(a, { name: 'wild' })).toThrow('it has lines 0 to 7');
  expect(() => getGpio(a, { name: 'wake' })).toThrow(expect.objectContaining({ errno: 'ENOENT' }));
  expect(() => getGpio(a, { name: 'reset' }).interrupt('edge-both')).toThrow('cannot interrupt');
});

it('refuses a second owner, naming both, until the first goes', () => {
  const { kernel, a, b } = board();
  getGpio(a, { name: 'reset' });
  expect(() => getGpio(b)).toThrow('b asks for GPIO P1 of g, which a holds');
  kernel.unbind(a);
  expect(getGpio(b).activeLow).toBe(false);
});

it("leaves a shared line's state and polarity to its first owner", () => {
  const { a, b, levels } = board();
  getGpio(a, { name: 'reset', initial: 'inactive' });
  expect(getGpio(b, { shared: true, initial: 'inactive' }).activeLow).toBe(true);
  expect(levels.get(1)).toBe(true);
});

it('sets and holds hogged lines, in logical values', () => {
  const { a, levels } = board(`hog { gpio-hog; gpios = <1 1>, <3 0>; output-high; };
    off { gpio-hog; gpios = <4 0>; output-high; status = "disabled"; };`);
  expect([...levels]).toEqual([
    [1, false],
    [3, true],
  ]);
  expect(() => getGpio(a, { name: 'reset' })).toThrow('which the hog hog holds');
});

it('warns of hogs that do nothing, and fails the controller for two on one line', () => {
  const { controller } = board('x { gpio-hog; gpios = <1 0>; }; y { gpio-hog; gpios = <9 0>; input; };');
  expect([controller.status, ...controller.findings.map(({ id }) => id)]).toEqual([
    'bound',
    'gpio-hog-ignored',
    'gpio-hog-ignored',
  ]);
  const twice = board('x { gpio-hog; gpios = <1 0>; input; }; y { gpio-hog; gpios = <1 0>; input; };');
  expect(twice.controller.error.errno).toBe('EBUSY');
});

it('names both properties where one device asks for a line twice', () => {
  const { a } = board();
  getGpio(a, { name: 'reset' });
  expect(() => getGpio(a, { name: 'twin' })).toThrow('twice, in reset-gpios and in twin-gpios');
});
