import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { getMemoryController, provideMemoryController } from './index.js';

const controller = {
  name: 'mc',
  compatible: ['test,mc'],
  pinnedByConsumers: true,
  probe: (device) => provideMemoryController(device),
};

/** The consumer comes first in the tree, so that it has to wait. */
function bench(properties, request, status = 'okay') {
  const got = [];
  const consumer = {
    name: 'user',
    compatible: ['test,user'],
    probe: (device) => void got.push(getMemoryController(device, request)),
  };
  const snippet = bootSnippet(
    `user { compatible = "test,user"; ${properties} };
     first: first { compatible = "test,mc"; #memory-controller-cells = <1>; status = "${status}"; };
     second: second { compatible = "test,other", "test,mc"; #memory-controller-cells = <0>; };`,
    [controller, consumer],
  );
  return { ...snippet, user: snippet.device('/user'), got: got.map((held) => held && [held.device.name, held.args]) };
}

const BOTH = 'memory-controllers = <&first 7>, <&second>; memory-controller-names = "near", "far";';

it.each([
  ['position', BOTH, undefined, ['first', [7]]],
  ['name', BOTH, 'far', ['second', []]],
  ['an older property', 'test,mc = <&first>;', { property: 'test,mc' }, ['first', []]],
  ['compatible', '', { compatible: ['test,other'] }, ['second', []]],
  ['the list before anything else', BOTH, { property: 'test,mc', compatible: ['test,other'] }, ['first', [7]]],
  ['nothing, if it is optional', '', { optional: true, compatible: ['test,absent'] }, undefined],
])('finds a controller by %s', (_how, properties, request, expected) => {
  expect(bench(properties, request).got).toEqual([expected]);
});

it('is ENOENT for one that the tree does not name', () => {
  expect(bench(BOTH, 'middle').user.error.errno).toBe('ENOENT');
  expect(bench('', { compatible: ['test,absent'] }).user.error.errno).toBe('ENOENT');
});

it('defers on one that has not registered', () => {
  const { user } = bench(BOTH, 'near', 'disabled');
  expect([user.status, user.missing.supplier.name]).toEqual(['deferred', 'first']);
});

it.each([['far'], [{ compatible: ['test,other'] }]])('cannot be unbound while it is held as %j', (request) => {
  const { kernel, device, user } = bench(typeof request === 'string' ? BOTH : '', request);
  expect(() => kernel.unbind(device('/second'))).toThrow('second is held by user');
  kernel.unbind(user);
  kernel.unbind(device('/second'));
  kernel.bind(user);
  expect(user.status).toBe('deferred');
});
