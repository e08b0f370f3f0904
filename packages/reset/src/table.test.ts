import { mapRegisters } from '@sdk/core';
import { RegisterFile, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { getReset, provideResetTable } from './index.js';
import { driveResets } from './model/index.js';

it('drives the resets of a table, with their polarity, and accepts the other IDs of a set', () => {
  const table = {
    resets: { 0: { offset: 0, bit: 0 }, 1: { offset: 0, bit: 1, activeLow: true } },
    otherIds: new Set([2]),
  };
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'rst', regs: [{ address: 0x1000, size: 4 }] });
  const user = sim.addBlock({ name: 'user', resets: [0, 1, 2].map((id) => ({ provider: 'rst', id })) });
  const registers = new RegisterFile();
  driveResets(block, registers, table);
  block.map(0, registers);
  const { device } = bootSnippet(
    `r: r { compatible = "r"; reg = <0x1000 4>; #reset-cells = <1>; };
     user { compatible = "user"; resets = <&r 0>, <&r 1>, <&r 2>, <&r 3>; };`,
    [{ name: 'r', compatible: ['r'], probe: (device) => provideResetTable(device, mapRegisters(device), table) }],
    { sim },
  );
  const get = (index) => getReset(device('/user'), { index });
  const levels = () => [0, 1, 2].map((id) => user.reset(id).value);
  const controls = [0, 1, 2].map(get);

  expect(levels()).toEqual([false, true, false]);
  controls[0].assert();
  controls[1].pulse();
  controls[2].assert();
  expect(levels()).toEqual([true, false, false]);
  expect(controls.map((control) => control.status())).toEqual(levels());
  expect(() => get(3)).toThrow('it has no reset 3');
});
