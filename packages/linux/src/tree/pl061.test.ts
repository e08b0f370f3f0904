import { Pin } from '@sdk/sim';
import { expect, it } from 'vitest';
import { Pl061 } from './pl061.js';

const [ALL, DIRECTION, LEVEL_SENSE, ACTIVE_HIGH, ENABLE, CLEAR] = [0x3fc, 0x400, 0x404, 0x40c, 0x410, 0x41c];

function bench() {
  const pins = [new Pin('a'), new Pin('b')];
  const model = new Pl061(pins);
  return { pins, model, write: (offset, value) => model.write(offset, 8, value) };
}

it('drives only the outputs that the address chooses, and lets go of an input', () => {
  const { pins, write } = bench();
  write(0b10 << 2, 0xff);
  expect(pins[1].value).toBeUndefined();
  write(DIRECTION, 0b11);
  expect(pins.map(({ value }) => value)).toEqual([false, true]);
  write(DIRECTION, 0b01);
  expect(pins[1].value).toBeUndefined();
});

it('holds a rising edge until it is cleared, and ignores a falling one', () => {
  const { pins, model, write } = bench();
  write(ACTIVE_HIGH, 1);
  write(ENABLE, 1);
  pins[0].pull(true);
  expect([model.read(ALL), model.interrupt.value]).toEqual([1, true]);
  write(CLEAR, 1);
  pins[0].pull(false);
  expect(model.interrupt.value).toBe(false);
});

it('follows a level only while it is enabled', () => {
  const { pins, model, write } = bench();
  write(LEVEL_SENSE, 1);
  expect(model.interrupt.value).toBe(false);
  write(ENABLE, 1);
  expect(model.interrupt.value).toBe(true);
  pins[0].pull(true);
  expect(model.interrupt.value).toBe(false);
});
