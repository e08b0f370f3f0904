import { NvmeDisk, pciSlots } from '@sdk/pci/model';
import { compile } from '@sdk/dt';
import { Simulator } from '@sdk/sim';
import { describe, expect, it } from 'vitest';
import { TegraPcieModel } from './index.js';

const [PORT, PADS, AFI, WINDOW] = [0x8000_0000, 0x8000_3000, 0x8000_3800, 0x9000_0000];
const wires = (...names) => names.map((name, id) => ({ name, provider: 'car', id }));
const clock = (name) => (block) => block.clock(name).set(1e8);
const release = (name) => (block) => block.reset(name).set(false);

/** What it takes to reach a root port's registers on Tegra20, and then to train its link. */
const ACCESS = {
  power: (block) => block.powerDomain().set(true),
  'the clock afi': clock('afi'),
  'the reset afi': release('afi'),
  'the clock pex': clock('pex'),
  'the reset pex': release('pex'),
};
const LINK = {
  'the clock pll_e': clock('pll_e'),
  'the PLL': [PADS + 0xb8, 0x2],
  'the pads': [PADS + 0xa0, 0x440],
  "the port's enable": [AFI + 0xf8, 0xc],
  'the reference clock': (block) => block.sim.bus.write(AFI + 0x110, 32, 0x8),
  'PERST#': (block) => block.sim.bus.write(AFI + 0x110, 32, block.sim.bus.read(AFI + 0x110, 32) | 1),
  'the reset pcie_x': release('pcie_x'),
};

function build(steps, skipped) {
  const sim = new Simulator({ memoryBase: 0x10_0000 });
  const own = [PADS, AFI].map((address, at) => ({ name: ['pads', 'afi'][at], address, size: 0x800 }));
  const block = sim.addBlock({
    name: 'pcie',
    regs: [...own, ...TegraPcieModel.ranges('tegra20')],
    interrupts: ['intr', 'msi'].map((name, line) => ({ name, line })),
    clocks: wires('pex', 'afi', 'pll_e'),
    resets: wires('pex', 'afi', 'pcie_x'),
    powerDomains: wires('pcie'),
  });
  const host = compile('/dts-v1/; / { pcie { pci@1,0 { reg = <0x800 0 0 0 0>; }; }; };').find('/pcie');
  new TegraPcieModel('tegra20', block).attach({ nodeOf: () => host, rail: () => undefined, pin: () => undefined });
  const [slot] = pciSlots(sim);
  slot.plug(new NvmeDisk());

  const write = (address, value) => sim.bus.write(address, 32, value);
  for (const [name, step] of Object.entries(steps)) {
    if (name === skipped) continue;
    if (typeof step === 'function') step(block);
    else write(...step);
  }
  sim.time.advance(10_000_000);
  return { block, slot, write, read: (address) => sim.bus.read(address, 32) };
}

const EVERYTHING = { ...ACCESS, fpci: [AFI + 0xac, 1], ...LINK };
const isUp = ({ read }) => ((read(PORT + 0xf00) >>> 30) & 1) === 1;

describe('a root port', () => {
  it('links at the width that the crossbar gives it', () => {
    const single = build(EVERYTHING);
    expect([isUp(single), single.read(PORT), single.slot.link]).toEqual([true, 0x0bf0_10de, { gen: 1, width: 4 }]);
    expect(build({ ...EVERYTHING, dual: [AFI + 0xf8, 0x10_000c] }).slot.link).toEqual({ gen: 1, width: 2 });
  });

  it.each(Object.keys(LINK))('has no link without %s', (skipped) => {
    expect(isUp(build(EVERYTHING, skipped))).toBe(false);
  });

  it.each([...Object.keys(ACCESS), 'fpci'])('does not answer without %s', (skipped) => {
    expect(() => isUp(build(EVERYTHING, skipped))).toThrow(/bus error/);
  });

  it('hears an answer to PME_Turn_Off only over a link', () => {
    const answerOf = (skipped) => build({ ...EVERYTHING, turnOff: [AFI + 0xf0, 1] }, skipped).read(AFI + 0xf0);
    expect([undefined, 'PERST#', 'turnOff'].map(answerOf)).toEqual([0x21, 0x01, 0]);
  });

  it('has a PLL that locks only with its reference', () => {
    const isLocked = (skipped) => (build(EVERYTHING, skipped).read(PADS + 0xb8) >>> 8) & 1;
    expect([undefined, 'the clock pll_e', 'the PLL'].map(isLocked)).toEqual([1, 0, 0]);
  });
});

describe('the bridge', () => {
  const translated = () =>
    build({ ...EVERYTHING, buses: [PORT + 0x18, 0x01_0100], start: [AFI + 0x18, WINDOW], size: [AFI, 1] });

  it("reaches a card's configuration space, extended registers too, only through a translation", () => {
    const { read, write } = translated();
    write(AFI + 0x30, 0xfe10_0100);
    expect(read(WINDOW) & 0xffff).toBe(0x1b36);
    write(AFI + 0x30, 0xfe11_0100);
    expect(read(WINDOW) & 0xffff).toBe(0x01);
    expect(() => read(WINDOW + 0x1000)).toThrow(/no translation for 0x90001000/);
  });

  it("passes a card's INTx on, as the code that the driver leaves to the card's own", () => {
    const { read, write, block, slot } = translated();
    write(AFI + 0xb4, 1);
    slot.card.functions[0].setIntx(true);
    expect([read(AFI + 0xb8), block.interrupt('intr').value]).toEqual([6, true]);
    slot.card.functions[0].setIntx(false);
    expect([read(AFI + 0xb8), block.interrupt('intr').value]).toEqual([0, false]);
  });

  it('reads all ones where nothing answers, and interrupts over it unless masked', () => {
    const { read, write, block } = translated();
    write(AFI + 0x30, 0xfe10_0200);
    expect([read(WINDOW), read(AFI + 0xb8), block.interrupt('intr').value]).toEqual([0xffff_ffff, 4, false]);
    write(AFI + 0xb4, 1);
    expect(block.interrupt('intr').value).toBe(true);
    write(AFI + 0xb8, 0);
    expect(block.interrupt('intr').value).toBe(false);
  });
});
