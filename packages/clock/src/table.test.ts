import { mapRegisters } from '@sdk/core';
import { RegisterFile, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { getClock, provideClockTable } from './index.js';
import { ClockTableModel } from './model/index.js';

const bits = (offset, bit, width) => ({ offset, bit, width, hasWriteMask: true });
const table = {
  clocks: {
    0: { hz: 24 },
    1: { hz: (read) => 100 * read(bits(0, 4, 4)), gate: bits(0, 0) },
    2: { mux: { ...bits(4, 0), parents: [0, 1] }, divider: bits(4, 4, 3) },
    3: { parent: 2, gate: { ...bits(8, 0), activeLow: true }, setsParentRate: true },
    4: { gate: bits(8, 2, 2) },
    5: { gate: bits(8, 2, 2) },
    bus: { hz: 50, gate: bits(8, 4) },
    6: { parent: 'bus', gate: bits(8, 5), isCritical: true },
  },
  otherIds: 8,
  defaultHz: 10,
};

function board() {
  const ids = [0, 1, 2, 3, 4, 5, 6, 7, 8];
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'cru', regs: [{ address: 0x1000, size: 0x100 }] });
  const user = sim.addBlock({ name: 'user', clocks: ids.map((id) => ({ provider: 'cru', id })) });
  const registers = new RegisterFile({ hasWriteMask: true, initial: { 0: 0x60 } });
  const model = new ClockTableModel(block, registers, table);
  block.map(0, registers);
  const probe = (device) => provideClockTable(device, mapRegisters(device), table);
  const { device } = bootSnippet(
    `cru: cru { compatible = "cru"; reg = <0x1000 0x100>; #clock-cells = <1>; };
     user { compatible = "user"; clocks = ${ids.map((id) => `<&cru ${id}>`)}; };`,
    [{ name: 'cru', compatible: ['cru'], probe }],
    { sim },
  );
  return { model, clock: (index) => getClock(device('/user'), { index }), hz: (id) => user.clock(id).value };
}

it('starts with only the critical and ungated clocks running', () => {
  expect([0, 1, 2, 3, 4, 6, 7].map(board().hz)).toEqual([24, 0, 24, 0, 0, 50, 10]);
});

it('follows the mux and the divider, and stops with its PLL', () => {
  const { model, clock, hz } = board();
  clock(3).enable();
  clock(2).setParent(clock(1));
  expect([hz(3), clock(3).setRate(250), hz(3)]).toEqual([600, 200, 200]);
  expect(() => clock(2).setParent(clock(4))).toThrow('cannot run from');
  model.require(1, () => false);
  expect(hz(3)).toBe(0);
});

it('keeps a shared gate open for its last user', () => {
  const { clock, hz } = board();
  const [one, other] = [clock(4), clock(5)];
  one.enable();
  other.enable();
  one.disable();
  expect(hz(5)).toBe(10);
  other.disable();
  expect(hz(5)).toBe(0);
});

it('accepts other IDs up to the bound', () => {
  const { clock } = board();
  expect(clock(7).setRate(123)).toBe(123);
  expect(() => clock(8)).toThrow('it has no clock 8');
});
