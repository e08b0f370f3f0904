import { getInterrupt, requestInterrupt } from '@sdk/core';
import { getGpio } from '@sdk/gpio';
import { describe, expect, it } from 'vitest';
import { tegraLineNames } from './index.js';
import { wrongParentInterrupt } from './model/index.js';
import { bench, CONTROL, errorOf, FIRST_SPI, SECURITY } from './test-support.js';

const onPG0 = (type) => `interrupts-extended = <&gpio 48 ${type}>;`;
const spisFrom = (count, step = 1) => Array.from({ length: count }, (_, index) => FIRST_SPI + index * step);

/** Counts the interrupts that each level in turn brings. */
function countsFor({ user, kernel, pad }, levels, onInterrupt = () => {}) {
  let count = 0;
  requestInterrupt(user, getInterrupt(user), () => (count++, onInterrupt(), true));
  return levels.map((level) => {
    count = 0;
    pad('PG.00').pull(level);
    kernel.run(20);
    return count;
  });
}

describe('triggers', () => {
  it('do nothing on a line that has been disabled', () => {
    const board = bench({ user: onPG0(3) });
    const enableConfigOfPG0 = 0x4000;
    board.sim.bus.write(CONTROL + enableConfigOfPG0, 32, 0);
    expect(countsFor(board, [true, false])).toEqual([0, 0]);
  });

  it.each([
    [1, [1, 0]],
    [2, [0, 1]],
    [3, [1, 1]],
    [0, [0, 0]],
  ])('of type %i count a rise and a fall as %j', (type, expected) => {
    expect(countsFor(bench({ user: onPG0(type) }), [true, false])).toEqual(expected);
  });

  it.each([
    [4, true],
    [8, false],
  ])('of type %i fire for as long as the level lasts', (type, active) => {
    const counts = countsFor(bench({ user: onPG0(type) }), [!active, active, !active]);
    expect(counts).toEqual([0, 20, 0]);
  });

  it('of another type, or on an output, are refused', () => {
    expect(errorOf(() => getInterrupt(bench({ user: onPG0(5) }).user)).errno).toBe('EINVAL');
    const { user } = bench({ user: `${onPG0(1)} gpios = <&gpio 48 0>;` });
    getGpio(user, { initial: 'active' });
    expect(errorOf(() => requestInterrupt(user, getInterrupt(user), () => true)).errno).toBe('EIO');
  });
});

describe('parent interrupts', () => {
  it.each([
    ['nvidia,tegra186-gpio', 6],
    ['nvidia,tegra186-gpio-aon', 1],
    ['nvidia,tegra194-gpio', 48],
    ['nvidia,tegra234-gpio-aon', 4],
  ])('bring each line of %s to its own handler', (compatible, wired) => {
    const { all, idOf } = tegraLineNames(compatible);
    const list = all.map((name) => `&gpio ${idOf(name)} 1`).join(' ');
    const { user, pad, kernel } = bench({ compatible, wired, user: `interrupts-extended = <${list}>;` });
    const seen = [];
    all.forEach((name, index) => requestInterrupt(user, getInterrupt(user, { index }), () => seen.push(name) > 0));
    for (const name of all) {
      pad(name).pull(true);
      kernel.run(5);
    }
    expect(seen).toEqual(all);
  });

  it('work with one for each bank, and not if that one is wrong', () => {
    const right = bench({ spis: spisFrom(6, 8), user: onPG0(1) });
    expect(countsFor(right, [true])).toEqual([1]);
    expect(wrongParentInterrupt(right.block, right.gpio.node)).toBeUndefined();

    const wrong = bench({ spis: spisFrom(6), user: onPG0(1) });
    expect(countsFor(wrong, [true])).toEqual([0]);
    expect(wrongParentInterrupt(wrong.block, wrong.gpio.node)).toMatchObject({
      severity: 'error',
      fix: 'change it to GIC_SPI 108',
    });
  });

  it('follow the routing that the firmware has locked', () => {
    const bank4 = SECURITY + 0x4800;
    const firmware = ({ sim }) => (sim.bus.write(bank4 + 0x14 + 2 * 4, 32, 1), sim.bus.write(bank4 + 0xc, 32, 1 << 28));
    const board = bench({ user: onPG0(1), firmware });
    expect(countsFor(board, [true])).toEqual([0]);
    expect([32, 34].map((index) => board.block.interrupt(index).value)).toEqual([false, true]);
  });

  it.each([
    ['nvidia,tegra234-gpio', 48, 5],
    ['nvidia,tegra234-gpio', 48, 47],
    ['nvidia,tegra234-gpio', 48, 54],
    ['nvidia,tegra186-gpio', 6, 12],
    ['nvidia,tegra186-gpio-aon', 1, 2],
  ])('of %s, which has %i, cannot number %i', (compatible, wired, listed) => {
    const { error } = bench({ compatible, wired, spis: spisFrom(listed) }).gpio;
    expect(error).toMatchObject({ errno: 'EINVAL', finding: { id: 'gpio-parent-count' } });
  });
});
