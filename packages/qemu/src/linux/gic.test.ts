import { describe, expect, it } from 'vitest';
import { Gic } from './gic.js';

const ID = 700;
const bitOf = (id) => [(id >> 5) * 4, 1 << (id & 31)];

function started(version) {
  const gic = new Gic({ version, distributor: 0, cpu: 0x1_0000, affinity: 0x1_0000_0200 });
  const [distributor, cpu] = gic.windows.map(({ target }) => target);
  const setBit = (bank, id) => distributor.write(bank + bitOf(id)[0], 32, bitOf(id)[1]);
  distributor.write(0, 32, 3);
  gic.writeRegister('icc_pmr_el1', 0xf0);
  return {
    gic,
    distributor,
    cpu,
    setBit,
    acknowledge: () => (version === 2 ? cpu.read(0xc, 32) : gic.readRegister('icc_iar1_el1')),
    finish: (id) => (version === 2 ? cpu.write(0x10, 32, id) : gic.writeRegister('icc_eoir1_el1', id)),
  };
}

describe.each([2, 3])('a GIC of version %i', (version) => {
  it('finds a storm in a line that is taken over and over and never drops', () => {
    const { gic, setBit, acknowledge, finish } = started(version);
    setBit(0x100, ID);
    const serve = (isCleared) => {
      for (let count = 0; count < 1000; count++) {
        gic.setLevel(ID, true);
        finish(acknowledge());
        gic.setLevel(ID, !isCleared);
      }
      return gic.storm;
    };
    expect([serve(true), serve(false)]).toEqual([undefined, ID - 32]);
  });

  it('signals a level only while it is enabled, and again after its end if it is still high', () => {
    const { gic, setBit, acknowledge, finish } = started(version);
    gic.setLevel(ID, true);
    expect(gic.isSignalling).toBe(false);
    setBit(0x100, ID);
    expect([acknowledge(), gic.isSignalling, acknowledge()]).toEqual([ID, false, 1023]);
    finish(ID);
    expect(gic.isSignalling).toBe(true);
    setBit(0x180, ID);
    expect(gic.isSignalling).toBe(false);
  });

  it('forgets a level that has dropped, and remembers an edge', () => {
    const { gic, distributor, setBit, acknowledge, finish } = started(version);
    const pulse = () => [true, false].forEach((level) => gic.setLevel(ID, level));
    setBit(0x100, ID);
    pulse();
    expect(gic.isSignalling).toBe(false);
    distributor.write(0xc00 + (ID >> 4) * 4, 32, 2 << ((ID & 15) * 2));
    pulse();
    expect(distributor.read(0x200 + bitOf(ID)[0], 32)).toBe(bitOf(ID)[1]);
    finish(acknowledge());
    expect(gic.isSignalling).toBe(false);
  });

  it('goes by priority, under the mask and the distributor’s enable', () => {
    const { gic, distributor, setBit, acknowledge } = started(version);
    for (const [id, priority] of [
      [40, 0xa0],
      [41, 0x80],
    ]) {
      distributor.write(0x400 + id, 8, priority);
      setBit(0x100, id);
      gic.setLevel(id, true);
    }
    gic.writeRegister('icc_pmr_el1', 0x80);
    expect(gic.isSignalling).toBe(false);
    gic.writeRegister('icc_pmr_el1', 0xf0);
    distributor.write(0, 32, 0);
    expect(gic.isSignalling).toBe(false);
    distributor.write(0, 32, 3);
    expect([acknowledge(), acknowledge()]).toEqual([41, 1023]);
  });
});

it('gives the redistributor the affinity of the CPU', () => {
  expect(started(3).cpu.read(0xc, 32)).toBe(0x0100_0200);
});
