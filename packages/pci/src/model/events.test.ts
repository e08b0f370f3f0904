import { describe, expect, it } from 'vitest';
import { buildHost } from '../test-support.js';
import { addPciSlot, NvmeDisk } from './index.js';

/** Each step is the function, an offset in its configuration space, and a word to write there. */
const ERRORS = {
  "the card's enable": ['card', 0x78, 0x7],
  "the bridge's forwarding": ['port', 0x3c, 0x2_0000],
  "the root's enable": ['port', 0x12c, 0x7],
};
const PME = { "the card's enable": ['card', 0x44, 0x100], "the root's enable": ['port', 0x8c, 0x8] };

function bench(steps, skipped) {
  const { sim, port } = buildHost();
  const disk = new NvmeDisk();
  addPciSlot(sim, { name: 'J1', port }).plug(disk);
  sim.time.advance(10_000_000);
  const ends = { port, card: disk.functions[0] };
  port.config.write(0x18, 32, 0x01_0100);
  for (const [name, [end, offset, value]] of Object.entries(steps)) {
    if (name !== skipped) ends[end].config.write(offset, 32, value);
  }
  return { ...ends, isInterrupting: () => sim.block('host').interrupt(1).value };
}

describe('an error in a card', () => {
  it.each([
    ['badPacket', 0x110, 0x40, 0x01, 0x100],
    ['completionTimeout', 0x104, 0x4000, 0x24, 0x100_0000],
    ['malformedPacket', 0x104, 0x4_0000, 0x54, 0x100_0000],
  ])('%s interrupts until the root port is acknowledged', (error, offset, logged, status, source) => {
    const { card, port, isInterrupting } = bench(ERRORS);
    card.events.signalError(error);
    expect(card.config.read(offset, 32)).toBe(logged);
    expect([port.config.read(0x130, 32), port.config.read(0x134, 32), isInterrupting()]).toEqual([
      status,
      source,
      true,
    ]);
    port.config.write(0x130, 32, status);
    expect(isInterrupting()).toBe(false);
  });

  it.each(Object.keys(ERRORS))('does not interrupt without %s', (skipped) => {
    const { card, isInterrupting } = bench(ERRORS, skipped);
    card.events.signalError('badPacket');
    expect(isInterrupting()).toBe(false);
  });

  it('is only logged while it is masked', () => {
    const { card, isInterrupting } = bench({ ...ERRORS, mask: ['card', 0x114, 0x40] });
    card.events.signalError('badPacket');
    expect([card.config.read(0x110, 32), isInterrupting()]).toEqual([0x40, false]);
  });
});

describe('a PME', () => {
  it('names its sender, and waits behind an earlier one', () => {
    const { card, port, isInterrupting } = bench({ ...PME, own: ['port', 0x44, 0x100] });
    card.events.signalPme();
    port.events.signalPme();
    const seen = [0, 1, 2].map(() => {
      const state = [port.config.read(0x90, 32), isInterrupting()];
      port.config.write(0x90, 32, 0x1_0000);
      return state;
    });
    expect(seen).toEqual([
      [0x3_0100, true],
      [0x1_0000, true],
      [0, false],
    ]);
  });

  it.each(Object.keys(PME))('does not interrupt without %s', (skipped) => {
    const { card, isInterrupting } = bench(PME, skipped);
    card.events.signalPme();
    expect(isInterrupting()).toBe(false);
  });
});

it('a function in D3hot neither answers at its BARs nor does DMA', () => {
  const { card } = bench({ bar: ['card', 0x10, 0x4000_0000], command: ['card', 0x04, 0x6] });
  expect(card.decode('memory', 0x4000_0000)).toBeDefined();
  card.config.write(0x44, 16, 3);
  expect(card.decode('memory', 0x4000_0000)).toBeUndefined();
  expect(() => card.dma.read32(0)).toThrow('D3hot');
});

it("the chip's own side changes read-only fields by any part of a register", () => {
  const { config } = bench({}).card;
  config.overwrite(0x02, 16, 0xabcd);
  config.overwrite(0x09, 8, 0x30);
  config.overwrite(0x3c, 32, 0x0205);
  expect([0x00, 0x08, 0x3c].map((offset) => config.read(offset, 32))).toEqual([0xabcd_1b36, 0x0108_3000, 0x0205]);
});
