import { DeviceError } from '@sdk/core';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { getReset, getResets, provideResets } from './index.js';

function board({ ops = {}, status = 'okay' } = {}) {
  const calls = [];
  const asserted = new Set([1, 2]);
  const probe = (device) =>
    provideResets(device, {
      count: 4,
      assert: (id) => (asserted.add(id), calls.push(`assert ${id}`)),
      deassert: (id) => (asserted.delete(id), calls.push(`deassert ${id}`)),
      pulse: (id) => calls.push(`pulse ${id}`),
      status: (id) => asserted.has(id),
      ...ops,
    });
  const { kernel, device } = bootSnippet(
    `rst: rst { compatible = "rst"; #reset-cells = <1>; status = "${status}"; };
     a { compatible = "user"; resets = <&rst 1>, <&rst 2>; reset-names = "core", "bus"; };
     b { compatible = "user"; resets = <&rst 1>, <&rst 4>; };
     c { compatible = "user"; };`,
    [{ name: 'rst', compatible: ['rst'], probe }],
  );
  return { kernel, calls, a: device('/a'), b: device('/b'), c: device('/c') };
}
const errno = (name) => expect.objectContaining({ errno: name });

describe('getting a control', () => {
  it('goes by name or by index', () => {
    const { a, calls } = board();
    getReset(a, 'bus').deassert();
    const core = getReset(a, { index: 0 });
    core.pulse();
    expect([calls, core.status()]).toEqual([['deassert 2', 'pulse 1'], true]);
  });

  it('tells an unlisted reset from one out of range and from an absent controller', () => {
    const { a, b } = board();
    expect(() => getReset(a, 'phy')).toThrow(errno('ENOENT'));
    expect(getReset(a, { name: 'phy', optional: true })).toBeUndefined();
    expect(() => getReset(b, { index: 1, optional: true })).toThrow(errno('EINVAL'));
    expect(() => getReset(board({ status: 'disabled' }).a, { optional: true })).toThrow(errno('EPROBE_DEFER'));
  });

  it.each([
    [{}, {}],
    [{}, { shared: true }],
    [{ shared: true }, {}],
    [{ released: true }, {}],
  ])('after %j, refuses %j and names both', (first, second) => {
    const { a, b } = board();
    getReset(a, first);
    expect(() => getReset(b, second)).toThrow('b asks for reset 1 of rst, which a holds');
  });

  it('is possible again once the holder has put it or gone', () => {
    const { a, b, kernel } = board();
    const control = getReset(a);
    control.put();
    expect(() => control.assert()).toThrow('has been put');
    getReset(b);
    kernel.unbind(b);
    expect(getReset(a).status()).toBe(true);
  });

  it('lets released controls take turns', () => {
    const { a, b, calls } = board();
    const [first, second] = [getReset(a), getReset(b, { released: true })];
    expect(() => second.assert()).toThrow(errno('EPERM'));
    expect(() => second.acquire()).toThrow(errno('EBUSY'));
    first.release();
    second.acquire();
    second.assert();
    expect(calls).toEqual(['assert 1']);
  });

  it('says what the controller cannot do', () => {
    const control = getReset(board({ ops: { assert: undefined, pulse: undefined, status: undefined } }).a);
    for (const action of ['assert', 'pulse', 'status']) expect(() => control[action]()).toThrow(errno('ENOTSUPP'));
  });
});

describe('shared controls', () => {
  const shared = () => {
    const { a, b, ...rest } = board();
    return { ...rest, b, one: getReset(a, { shared: true }), two: getReset(b, { shared: true }) };
  };

  it('count deasserts', () => {
    const { one, two, calls, kernel, b } = shared();
    one.deassert();
    two.deassert();
    one.assert();
    expect(() => one.assert()).toThrow(errno('EINVAL'));
    expect(calls).toEqual(['deassert 1']);
    kernel.unbind(b);
    expect(calls).toEqual(['deassert 1', 'assert 1']);
  });

  it('pulse only for the first user, until all have rearmed', () => {
    const { one, two, calls } = shared();
    one.pulse();
    two.pulse();
    one.rearm();
    one.pulse();
    expect(calls).toEqual(['pulse 1']);
    one.rearm();
    two.rearm();
    two.pulse();
    expect(calls).toEqual(['pulse 1', 'pulse 1']);
  });

  it('never pulse a line that another user has running', () => {
    const { one, two, calls } = shared();
    one.deassert();
    expect(() => two.pulse()).toThrow(errno('EINVAL'));
    expect(calls).toEqual(['deassert 1']);
  });
});

describe('in bulk', () => {
  it('asserts in order and deasserts in reverse', () => {
    const { a, calls } = board();
    const all = getResets(a);
    all.assert();
    all.deassert();
    expect(calls).toEqual(['assert 1', 'assert 2', 'deassert 2', 'deassert 1']);
  });

  it('undoes a deassert that fails half way', () => {
    const deassert = (id) => {
      if (id === 1) throw new DeviceError('EIO', 'stuck');
    };
    const { a, calls } = board({ ops: { deassert } });
    expect(() => getResets(a).deassert()).toThrow('stuck');
    expect(calls).toEqual(['assert 2']);
  });

  it('keeps none if one cannot be had, and needs at least one unless optional', () => {
    const { a, b, c } = board();
    expect(() => getResets(b)).toThrow(errno('EINVAL'));
    expect(getResets(a, { names: ['core', 'phy'], optional: true }).status()).toBe(true);
    expect(() => getResets(c)).toThrow(errno('ENOENT'));
    expect(getResets(c, { optional: true }).status()).toBe(false);
  });
});
