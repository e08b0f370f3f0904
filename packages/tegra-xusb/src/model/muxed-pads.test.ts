import { compile } from '@sdk/dt';
import { Net, Simulator } from '@sdk/sim';
import { describe, expect, it } from 'vitest';
import { XUSB_CHIPS } from '../variants.js';
import { Fpci } from './fpci.js';
import { Tegra124Pads } from './pads-tegra124.js';
import { Tegra210Pads } from './pads-tegra210.js';

const wires = (...names) => names.map((name, id) => ({ name, provider: 'car', id }));

/** Runs a programming sequence, given as offsets and values, without the step named `skipped`. */
function program(Pads, chip, steps, skipped) {
  const sim = new Simulator();
  const block = sim.addBlock({
    name: 'padctl',
    regs: [{ name: 'padctl', address: 0, size: 0x1000 }],
    clocks: wires('trk', 'pll'),
    unlistedClocks: wires('trk', 'pll').slice(1),
    resets: wires('padctl', 'pcie', 'sata'),
  });
  const pads = new Pads(block, XUSB_CHIPS[chip].padctl);
  block.reset('padctl').set(false);
  for (const [name, step] of Object.entries(steps)) {
    if (name === skipped) continue;
    if (typeof step === 'function') step(block);
    else sim.bus.write(step[0], 32, (sim.bus.read(step[0], 32) & ~step[2]) | step[1]);
    sim.time.advance(1_000_000);
  }
  return { pads, block, read: (offset) => sim.bus.read(offset, 32), signal: (name) => sim.nets.signal(name).value };
}

// Each step is an offset, the bits to set and the bits to clear.
const TEGRA124 = {
  PLLE: (block) => block.clock('pll').set(1e8),
  'the PLL clocks': [0x44, 0x70, 0],
  "the PLL's release": [0x40, 0x2, 0],
  'the mux clamps': [0x1c, 0, 0x7 << 24],
  "the lane's power": [0x134, 1 << 5, 0],
};
const TEGRA210 = {
  'the reference': (block) => block.clock('pll').set(1e8),
  "the pad's reset": (block) => block.reset('pcie').set(false),
  "the PLL's power": [0x360, 0, 0x7],
  'the reference buffer': [0x36c, 0x100, 0],
  calibration: [0x364, 0x1, 0],
  "the PLL's enable": [0x360, 0x8, 0],
  termination: [0x37c, 0x3000, 0],
  'the mux clamps': [0x24, 0, 0x7 << 29],
  "the lane's power": [0x28, 1 << 5, 0],
};

describe.each([
  ['tegra124', Tegra124Pads, TEGRA124, { offset: 0x40, bit: 19, steps: 3 }],
  ['tegra210', Tegra210Pads, TEGRA210, { offset: 0x360, bit: 15, steps: 6 }],
])('a lane of %s', (chip, Pads, steps, lock) => {
  const isLocked = ({ read }) => ((read(lock.offset) >>> lock.bit) & 1) === 1;

  it.each([
    ['hvdd-pex-pll-e', false],
    ['avdd-pll-utmip', true],
  ])('with %s off, has a PLL that is locked: %s', (name, expected) => {
    const board = program(Pads, chip, steps);
    const { root } = compile(`/dts-v1/; / { ${name}-supply = <&rail>; rail: rail {}; };`);
    board.pads.rails.attach({ rail: () => new Net(name, false) }, root, XUSB_CHIPS[chip].padctl.supplies);
    expect([isLocked(board), board.signal('pcie-4.to-pcie')]).toEqual([expected, expected]);
  });

  it('carries PCIe once it is set up, and its neighbour does not', () => {
    const board = program(Pads, chip, steps);
    const signals = ['pcie-4.to-pcie', 'pcie-4.to-sata', 'pcie-3.to-pcie'].map(board.signal);
    expect([isLocked(board), ...signals]).toEqual([true, true, false, false]);
  });

  it.each(Object.keys(steps))('carries nothing without %s', (skipped) => {
    const board = program(Pads, chip, steps, skipped);
    expect(board.signal('pcie-4.to-pcie')).toBe(false);
    expect(isLocked(board)).toBe(Object.keys(steps).indexOf(skipped) >= lock.steps);
  });

  it('loses its signal when the pad controller is reset', () => {
    const { block, signal } = program(Pads, chip, steps);
    block.reset('padctl').set(true);
    expect(signal('pcie-4.to-pcie')).toBe(false);
  });
});

describe("Tegra124's SATA PLL", () => {
  const steps = { power: [0x138, 0, 0x9], release: [0x138, 0x2, 0] };
  it.each([undefined, 'power', 'release'])('locks only with every step, and here %s is left out', (skipped) => {
    expect((program(Tegra124Pads, 'tegra124', steps, skipped).read(0x138) >>> 27) & 1).toBe(skipped ? 0 : 1);
  });
});

describe('a USB 2 lane of Tegra210', () => {
  const steps = {
    clock: (block) => block.clock('trk').set(1e7),
    mux: [0x4, 1, 0],
    'bias mux': [0x4, 1 << 18, 0],
    capability: [0x8, 2, 0],
    power: [0x88, 0, ~0],
    driver: [0x8c, 0, ~0],
    bias: [0x284, 0, ~0],
    tracking: [0x288, 0, ~0],
    vbus: [0xc60, 1 << 14, 0],
    'borrowed port': [0x14, 0, 0x7],
    'its clamps': [0x24, 0, 0x7],
  };
  it('reaches the device controller', () => {
    expect(program(Tegra210Pads, 'tegra210', steps).pads.toDevice.value).toBeUndefined();
  });
  it.each(Object.keys(steps))('does not without the step "%s"', (skipped) => {
    expect(program(Tegra210Pads, 'tegra210', steps, skipped).pads.toDevice.value).toBeDefined();
  });
});

it('keeps the configuration space and the interrupt behind the IPFS bridge until that is opened', () => {
  const sim = new Simulator();
  const regs = ['fpci', 'ipfs'].map((name, at) => ({ name, address: at * 0x1000, size: 0x1000 }));
  const block = sim.addBlock({ name: 'host', regs, interrupts: [{ line: 1 }] });
  const fpci = new Fpci(block, {}, XUSB_CHIPS.tegra124.host);
  fpci.map();
  fpci.interruptTo(block.interrupt()).set(true);
  expect(() => sim.bus.read(0x4, 32)).toThrow(/before its "ipfs" range has opened it/);
  expect(block.interrupt().value).toBe(false);

  sim.bus.write(0x1180, 32, 1);
  sim.bus.write(0x1188, 32, 1 << 16);
  expect([sim.bus.read(0x4, 32), block.interrupt().value]).toEqual([0, true]);
});
