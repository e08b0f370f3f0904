import { DeviceError } from '@sdk/core';
import { DmaFault } from '@sdk/sim';
import { describe, expect, it } from 'vitest';
import { nvmeNamespaces } from '../index.js';
import { NvmeDisk, PciSwitch } from '../model/index.js';
import { bootHost } from '../test-support.js';

const pattern = (blocks) => Uint8Array.from({ length: blocks * 512 }, (_, at) => at * 7 + (at >> 9));
const diskDevice = (kernel) => [...kernel.devices].find(({ driver }) => driver?.name === 'nvme');

describe('an NVMe disk', () => {
  it.each(['msix', 'msi', 'intx'])('reads back what was written, with completion by %s', (interrupts) => {
    const card = new NvmeDisk({ interrupts, blockCount: 1000 });
    const [disk] = nvmeNamespaces(bootHost(card).kernel);
    expect(disk).toMatchObject({ model: 'Simulated NVMe disk', blockCount: 1000, interrupt: interrupts });
    // One page, two pages, a list of pages, and several commands.
    for (const blocks of [1, 9, 17, 600]) {
      disk.write(5, pattern(blocks));
      expect(Buffer.compare(disk.read(5, blocks), pattern(blocks))).toBe(0);
      expect(card.block(4 + blocks)).toEqual(pattern(blocks).slice(-512));
    }
    for (let round = 0; round < 40; round++) expect(disk.read(4, 1)).toEqual(new Uint8Array(512));
  });

  it('refuses blocks past its end, and parts of blocks', () => {
    const [disk] = nvmeNamespaces(bootHost(new NvmeDisk({ blockCount: 8 })).kernel);
    expect(() => disk.read(7, 2)).toThrow('status 0x80');
    expect(() => disk.write(0, new Uint8Array(100))).toThrow('not whole blocks');
    expect(disk.read(7, 1)).toHaveLength(512);
  });

  it('does DMA under its own requester ID', () => {
    const requesters = new Set();
    const prepare = (sim) => sim.guardDma(({ requester }, address) => (requesters.add(requester), address));
    bootHost(new PciSwitch([undefined, new NvmeDisk()]), { prepare });
    expect([...requesters]).toEqual([0x0400]);
  });

  it('says that it cannot reach memory when its DMA is refused', () => {
    const refuse = () => {
      throw new DmaFault('blocked');
    };
    const { kernel } = bootHost(new NvmeDisk(), { prepare: (sim) => sim.guardDma(refuse) });
    expect(diskDevice(kernel).error.finding.id).toBe('pci-dma-failed');
  });

  it('says that its interrupt is lost when INTx is routed to the wrong line, or to none', () => {
    const boot = (body) => diskDevice(bootHost(new NvmeDisk({ interrupts: 'intx' }), { body }).kernel).error.finding.id;
    expect(boot('interrupt-map = <0 0 0 1 &gic 0 21 4>;')).toBe('pci-interrupt-lost');
    expect(boot('interrupt-map = <0 0 0 2 &gic 0 21 4>;')).toBe('pci-intx-unrouted');
  });

  it('leaves nothing behind, whichever step fails', () => {
    for (let failAt = 0, steps = Infinity; failAt < steps; failAt++) {
      let step = 0;
      const onStep = () => {
        if (step++ === failAt) throw new DeviceError('EIO', 'injected');
      };
      const { kernel, sim } = bootHost(new NvmeDisk(), { kernel: { onStep } });
      if (step <= failAt) steps = failAt;
      expect(nvmeNamespaces(kernel)).toHaveLength(step <= failAt ? 1 : 0);
      if (step <= failAt) kernel.shutdown();
      expect(sim.memory.bytesAllocated).toBe(0);
    }
  });

  it('keeps its blocks when its host is bound again, and the old handle fails', () => {
    const { kernel, host } = bootHost(new NvmeDisk());
    const [old] = nvmeNamespaces(kernel);
    old.write(3, pattern(1));
    kernel.unbind(host);
    kernel.bind(host);
    expect(() => old.read(3, 1)).toThrow('has been removed');
    expect(nvmeNamespaces(kernel)[0].read(3, 1)).toEqual(pattern(1));
  });
});
