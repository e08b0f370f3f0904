import { mapRegisters, requestInterrupt } from '@sdk/core';
import { RegisterFile, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { expect, it } from 'vitest';
import { getGpio, provideGpioBank } from './index.js';
import { GpioBankModel } from './model/index.js';

const TRIGGERS = ['level-low', 'level-high', 'edge-rising', 'edge-falling', 'edge-both'];
const bank = {
  lines: 8,
  layoutOf: (bit) => ({
    dataOut: { offset: 0, bit },
    dataIn: { offset: 0, bit },
    input: [[{ offset: 4, bit }, 0]],
    output: [[{ offset: 4, bit }, 1]],
    interrupt: {
      parent: 0,
      enable: [[{ offset: 8, bit }, 1]],
      disable: [[{ offset: 8, bit }, 0]],
      status: { offset: 12, bit },
      triggers: Object.fromEntries(
        TRIGGERS.map((name, value) => [name, [[{ offset: 16, bit: bit * 4, width: 4 }, value]]]),
      ),
    },
  }),
};

function board(line = 3) {
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'gpio', regs: [{ address: 0x1000, size: 0x20 }], interrupts: [{ line: 9 }] });
  const registers = new RegisterFile();
  let isMuxed = true;
  const model = new GpioBankModel(block, registers, bank, () => isMuxed);
  block.map(0, registers);
  const parents = [{ line: 9, trigger: 'level-high' }];
  const { kernel, device } = bootSnippet(
    `g: g { compatible = "g"; reg = <0x1000 0x20>; #gpio-cells = <2>; }; user { compatible = "user"; gpios = <&g ${line} 0>; };`,
    [
      {
        name: 'g',
        compatible: ['g'],
        probe: (device) => provideGpioBank(device, mapRegisters(device), bank, { parents }),
      },
    ],
    { sim },
  );
  const user = device('/user');
  const unmux = () => ((isMuxed = false), model.update());
  return { kernel, block, model, user, unmux, gpio: getGpio(user), pad: block.pin(line) };
}

it('drives and reads a pad only while it is muxed', () => {
  const { gpio, pad, model, unmux } = board();
  pad.pull(true);
  expect(gpio.get()).toBe(true);
  gpio.set(false);
  expect([pad.value, model.unmuxedOutputs]).toEqual([false, []]);
  unmux();
  expect([pad.value, gpio.get(), model.unmuxedOutputs]).toEqual([true, false, [3]]);
});

it.each([
  ['edge-rising', [true]],
  ['edge-falling', [false]],
  ['edge-both', [true, false]],
])('interrupts on %s', (trigger, expected) => {
  const { kernel, user, gpio, pad } = board();
  const seen = [];
  requestInterrupt(user, gpio.interrupt(trigger), () => seen.push(gpio.get()) > 0);
  for (const level of [true, false]) {
    pad.pull(level);
    kernel.run(10);
  }
  expect(seen).toEqual(expected);
});

it('holds a level interrupt for as long as the level reaches it', () => {
  const { block, user, gpio, pad, unmux } = board();
  requestInterrupt(user, gpio.interrupt('level-high'), () => true);
  const raised = [() => {}, () => pad.pull(true), unmux].map((act) => (act(), block.interrupt().value));
  expect(raised).toEqual([false, true, false]);
});

it('refuses a line past the last', () => {
  expect(() => board(8)).toThrow('it has no line 8, only 0 to 7');
});
