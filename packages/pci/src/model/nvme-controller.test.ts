import { describe, expect, it, vi } from 'vitest';
import { bootHost } from '../test-support.js';
import { nvmeNamespaces, pciFunctionOf } from '../index.js';
import { NvmeDisk, PciSwitch, stockNvmeDisk } from './index.js';

/** Takes the admin queue over from the driver, which has made I/O queue 1. */
function admin(card = new NvmeDisk(), index = 0, { sim, kernel } = bootHost(card)) {
  const { device } = nvmeNamespaces(kernel)[index];
  const { io } = pciFunctionOf(device).mapBar(device, 0);
  const memory = sim.block('host').dma();
  const [commands, completions] = [io.read(0x28, 32), io.read(0x30, 32)];
  const page = commands + 0x800_0000;
  let next = 4;
  const run = (opcode, word10, word11 = 0, namespace = 0) => {
    const words = { 0: opcode, 1: namespace, 6: page, 10: word10, 11: word11 };
    for (const [at, value] of Object.entries(words)) memory.write32(commands + next * 64 + at * 4, value);
    const entry = completions + next * 16;
    io.write(0x1000, 32, ++next);
    sim.time.advance(100_000);
    const word = memory.read32(entry + 12);
    return word ? { status: word >>> 17, result: memory.read32(entry) } : undefined;
  };
  return { run, io, sim, data: (offset, length) => Buffer.from(memory.read(page + offset, length)) };
}

describe('an NVMe controller', () => {
  it('offers three I/O queues, and has no other feature', () => {
    const { run } = admin();
    expect([run(0x09, 7, 0xf_000f), run(0x09, 1).status]).toEqual([{ status: 0, result: 0x2_0002 }, 2]);
  });

  it('lists its one namespace', () => {
    const { run, data } = admin();
    expect([0, 1].map((after) => (run(0x06, 2, 0, after), data(0, 4).readUInt32LE()))).toEqual([1, 0]);
    expect([1, 2].map((namespace) => run(0x06, 3, 0, namespace).status)).toEqual([0, 0x0b]);
  });

  it('deletes a completion queue only after its submission queue, and never the admin queue', () => {
    const { run } = admin();
    const statuses = [run(0x04, 1), run(0x00, 0), run(0x00, 1), run(0x00, 1), run(0x04, 1)].map(({ status }) => status);
    expect(statuses).toEqual([0x10c, 0x101, 0, 0x101, 0]);
  });

  it('refuses a vector that it lacks', () => {
    expect(admin().run(0x05, 0xf_0002, 0x4_0003).status).toBe(0x108);
  });

  it('takes time to shut down, and then serves nothing', () => {
    const { run, io, sim } = admin();
    io.write(0x14, 32, 0x4001);
    expect(io.read(0x1c, 32)).toBe(0x5);
    sim.time.advance(1_000_000);
    expect([io.read(0x1c, 32), run(0x09, 7)]).toEqual([0x9, undefined]);
  });

  it('has a name that no other disk on the board has', () => {
    const board = bootHost(new PciSwitch([new NvmeDisk(), new NvmeDisk()]));
    const [one, other] = [0, 1].map((index) => {
      const { run, data } = admin(undefined, index, board);
      run(0x06, 1);
      return data(768, 256).toString();
    });
    expect(one).toMatch(/^nqn\./);
    expect(one).not.toBe(other);
  });
});

describe("a disk's image", () => {
  it('is made at the first read, lies under what is written, and ends in zeros', () => {
    const image = vi.fn(() => new Uint8Array(1025).fill(7));
    const [disk] = nvmeNamespaces(bootHost(new NvmeDisk({ image })).kernel);
    disk.write(1, new Uint8Array(512).fill(9));
    expect(image).not.toHaveBeenCalled();
    const bytes = disk.read(0, 4);
    expect([511, 512, 1024, 1025, 2047].map((at) => bytes[at])).toEqual([7, 9, 7, 0, 0]);
    expect(image).toHaveBeenCalledOnce();
  });

  it('has a README on the stock disk', () => {
    const [disk] = nvmeNamespaces(bootHost(stockNvmeDisk()).kernel);
    expect(Buffer.from(disk.read(0, 8)).toString('latin1')).toMatch(/README {2}TXT[^]*simulated NVMe disk/);
  });
});
