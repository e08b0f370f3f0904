import { describe, expect, it } from 'vitest';
import { bench } from '../test-support.js';
import { xusbFirmwareFiles } from './index.js';

const [XHCI, FPCI, BAR2] = [0x200000, 0x210000, 0x220000];

/** Powers a Tegra194's host off and on, and loads the file by its header, as Linux does. */
function load({ edit = () => {}, ...overrides } = {}) {
  const { sim } = bench('', { chip: 'tegra194' });
  for (const on of [false, true]) sim.block('host').powerDomain('xusb_host').set(on);
  const write = (address, value) => sim.bus.write(address, 32, value >>> 0);
  const file = Buffer.from(xusbFirmwareFiles()['nvidia/tegra194/xusb.bin']);
  const [tag, size, length] = [8, 12, 100].map((at) => file.readUInt32LE(at));
  edit(file);
  const memory = sim.allocateDma(length, 256);
  memory.write(0, file);

  write(FPCI + 0x10, XHCI);
  write(FPCI + 0x4, 0x7);
  const steps = {
    length: [0x101a00, length],
    base: [0x101a04, memory.address + 256],
    bootPath: [0x10181c, 1 << 31],
    range: [0x101a10, ((tag / 256) << 8) | ((size / 256) << 24)],
    fetch: [0x101a14, 0x11 << 24],
    vector: [0x104, tag],
    start: [0x100, 2],
  };
  for (const [name, [address, value]] of Object.entries(steps)) {
    write(FPCI + 0x41c, address >> 9);
    write(FPCI + 0x800 + (address & 0x1ff), overrides[name] ?? value);
    sim.time.advance(5e6);
  }
  return sim.bus.read(XHCI + 0x24, 32) & (1 << 11) ? 'not ready' : 'ready';
}

describe('the Falcon', () => {
  it('runs the stand-in file', () => {
    expect(load()).toBe('ready');
  });

  it.each([
    ['a damaged file', { edit: (file) => (file[700] ^= 1) }],
    ['the wrong length', { length: 1024 }],
    ['an address outside memory', { base: 0x1000 }],
    ['no boot path', { bootPath: 0 }],
    ['the wrong blocks fetched', { range: 1 << 24 }],
    ['no fetch', { fetch: 0 }],
    ['the wrong boot vector', { vector: 260 }],
  ])('does not start with %s', (_, options) => {
    expect(load(options)).toBe('not ready');
  });

  it("of Tegra234 needs no file, and reads its header's date out while it runs", () => {
    expect(Object.keys(xusbFirmwareFiles()).join()).not.toContain('tegra234');
    const { sim } = bench();
    sim.bus.write(BAR2 + 0x1000, 32, (17 << 24) | 44);
    expect(new Date(1000 * sim.bus.read(BAR2 + 0x1c, 32)).toISOString()).toMatch(/^2000-01-01/);
    sim.block('host').clock('xusb_falcon_src').set(0);
    expect(sim.bus.read(BAR2 + 0x1c, 32)).toBe(0);
  });

  it('leaves the mailbox free until a slow driver has seen its command taken', () => {
    const { sim } = bench();
    const owner = () => sim.bus.read(BAR2 + 0x10, 32);
    sim.bus.write(BAR2 + 0x10, 32, 2);
    sim.bus.write(BAR2 + 0x8, 32, 1 << 24);
    sim.bus.write(BAR2 + 0x4, 32, 0x8800_0000);
    sim.time.advance(4e6);
    expect(owner()).toBe(0);
    sim.time.advance(1e6);
    expect(owner()).toBe(1);
  });
});
