import { allocateDma, getInterrupt, getRange, gicDriver, mapRegisters, requestInterrupt } from '@sdk/core';
import { getPciInterrupts, nvmeDriver, nvmeNamespaces, Pci, pciFunctionOf, pciFunctions, pciMatch } from '@sdk/pci';
import { addPciSlot, FunctionModel, NvmeDisk, PciCard, PciSwitch } from '@sdk/pci/model';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { addDwcHost, DwcCore, DwcEndpoint } from './index.js';
import { DwcEndpointModel, DwcRootPortModel } from './model/index.js';

const LIMITS = { outbound: 4, inbound: 2, align: 0x1_0000, boundary: 2 ** 32 };
const IDENTITY = { vendorId: 0x16c3, deviceId: 0xabcd, link: { gen: 3, width: 4 } };
const MEMORY = '<0x82000000 0 0x10000000 0x41000000 0 0x1000000>';
const IO = '<0x81000000 0 0 0x40100000 0 0x10000>';

/** A block with a DBI, an iATU after it, and an aperture. */
function addCore(sim, name, base, aperture, create) {
  const regs = [base, base + 0x1_0000].map((address) => ({ address, size: 0x2000 }));
  const block = sim.addBlock({
    name,
    regs: [...regs, { address: aperture, size: 0x1000_0000 }],
    interrupts: [{ line: 5 }],
  });
  const model = create(block);
  block.map(0, model.dbi);
  block.map(1, model.iatu.unrolled);
  block.map(2, model.aperture(aperture));
  return model;
}

const coreOf = (device) =>
  new DwcCore(device, {
    dbi: mapRegisters(device),
    iatu: { registers: mapRegisters(device, { index: 1 }), size: 0x2000 },
  });

function boot({ card = new NvmeDisk(), iatu = {}, body = '', before = '', drivers = [], sim = new Simulator() } = {}) {
  const model = addCore(sim, 'host', 0x1000_0000, 0x4000_0000, (block) => {
    const state = () => ({ isTraining: true, perstAsserted: false });
    const created = new DwcRootPortModel({ ...IDENTITY, block, state, iatu: { form: 'unrolled', ...LIMITS, ...iatu } });
    created.msi.onChange((level) => block.interrupt().set(level));
    return created;
  });
  const slot = addPciSlot(sim, { name: 'J1', port: model.port });
  let core;
  const probe = (device) => {
    core = coreOf(device);
    const msi = { interrupt: getInterrupt(device) };
    addDwcHost(core, { config: getRange(device, { index: 2 }), msi, startLink: () => card && slot.plug(card) });
  };
  const { kernel, device } = bootSnippet(
    `gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; }; ${before}
     host: pcie { compatible = "test,host"; device_type = "pci"; #address-cells = <3>; #size-cells = <2>;
       reg = <0x10000000 0x2000>, <0x10010000 0x2000>, <0x40000000 0x10000>;
       interrupts-extended = <&gic 0 5 4>; ranges = ${MEMORY}, ${IO}; }; }; &host { ${body}`,
    [gicDriver, nvmeDriver, { name: 'host', compatible: ['test,host'], probe }, ...drivers],
    { sim },
  );
  return { sim, kernel, host: device('&host'), core, model, slot };
}

describe.each(['viewport', 'unrolled'])('a root port whose iATU is %s', (form) => {
  it('finds its limits, and reaches disks behind a switch through a window that translates', () => {
    const card = new PciSwitch([new NvmeDisk(), new NvmeDisk({ interrupts: 'msi' })]);
    const { core, kernel } = boot({ card, iatu: { form }, body: 'bus-range = <0x10 0x20>;' });
    expect(core.iatu).toMatchObject({ isUnrolled: form === 'unrolled', limits: LIMITS });
    const disks = nvmeNamespaces(kernel);
    expect(disks.map(({ device }) => device.name)).toEqual(['0000:13:00.0', '0000:14:00.0']);
    disks.forEach((disk, index) => disk.write(0, new Uint8Array(512).fill(index + 1)));
    expect(disks.map((disk) => disk.read(0, 1)[511])).toEqual([1, 2]);
  });

  it('shares one region between I/O and configuration when there is no other', () => {
    const model = new FunctionModel({ ...IDENTITY, classCode: 0 });
    model.addBar({ index: 0, kind: 'io', size: 16, target: { read: () => 42, write() {} } });
    const { kernel, host } = boot({ card: new PciCard([model]), iatu: { form, outbound: 2 } });
    const [, card] = pciFunctions(kernel);
    card.enable(host);
    const reads = [0, 1].flatMap(() => [card.mapBar(host, 0).io.read(0, 8), card.config.read(Pci.ID).device]);
    expect(reads).toEqual([42, 0xabcd, 42, 0xabcd]);
  });

  it('sends DMA through the inbound region that dma-ranges asks for', () => {
    const model = new FunctionModel({ ...IDENTITY, classCode: 0 });
    const body = 'dma-ranges = <0x42000000 0 0 0x80000000 0 0x100000>;';
    const { kernel, host, sim } = boot({ card: new PciCard([model]), iatu: { form }, body });
    pciFunctions(kernel)[1].enable(host);
    model.dma.write32(0x5000, 7);
    expect(sim.memory.read32(0x8000_5000)).toBe(7);
    expect(() => model.dma.write32(0x10_0000, 7)).toThrow('no memory at 0x100000');
  });
});

describe('a root port', () => {
  it.each([
    ['<0x82000000 0 0x10000000 0x41008000 0 0x1000000>', '0x41008000 is not a multiple of 0x10000'],
    ['<0x82000000 0 0x10001000 0x41000000 0 0x1000000>', '0x10001000 is not a multiple of 0x10000'],
    ['<0xc3000000 0 0xf0000000 0xf0000000 0 0x20000000>', 'crosses the 4 GiB boundary at 0x100000000'],
  ])('refuses the window %s', (window, why) => {
    const { error } = boot({ body: `ranges = ${IO}, ${window};` }).host;
    expect(error).toMatchObject({ errno: 'EINVAL', finding: { id: 'pcie-window-unmappable', at: { cell: 6 } } });
    expect(error.message).toContain(why);
  });

  it('takes a window across 4 GiB where the boundary is larger', () => {
    const body = `ranges = ${MEMORY}, <0xc3000000 0 0xf0000000 0xf0000000 0 0x20000000>;`;
    const { model } = boot({ body, iatu: { boundary: 2 ** 35 } });
    expect(model.iatu.translate('outbound', 0x1_0fff_ffff).address).toBe(0x1_0fff_ffff);
    expect(model.iatu.translate('outbound', 0x1_1000_0000)).toBeUndefined();
  });

  it('says which window gets no region', () => {
    const body = `ranges = ${MEMORY}, <0xc2000000 0 0x20000000 0x42000000 0 0x1000000>;`;
    expect(boot({ body, iatu: { outbound: 2 } }).host.findings).toMatchObject([
      { id: 'pcie-too-many-windows', at: { cell: 6 } },
    ]);
  });

  it('takes max-link-speed and num-lanes, and ignores values that it cannot use', () => {
    expect(boot({ body: 'max-link-speed = <2>; num-lanes = <1>;' }).slot.link).toEqual({ gen: 2, width: 1 });
    expect(boot({ body: 'max-link-speed = <8>; num-lanes = <3>;' }).slot.link).toEqual({ gen: 3, width: 4 });
    expect(boot({ body: 'max-link-speed = <4>; num-lanes = <8>;' }).slot.link).toEqual({ gen: 3, width: 4 });
  });

  it('keeps its read-only fields unless they are unlocked', () => {
    const { core } = boot();
    const rename = () => core.dbi.modify(Pci.ID, { device: 1 });
    rename();
    expect(core.dbi.read(Pci.ID).device).toBe(0xabcd);
    core.unlocked(rename);
    expect(core.dbi.read(Pci.ID).device).toBe(1);
  });

  it('probes with an empty slot, and lists nothing', () => {
    const { host, kernel, core } = boot({ card: null });
    expect([host.status, core.isLinkUp, pciFunctions(kernel)]).toEqual(['bound', false, []]);
  });
});

describe('an endpoint', () => {
  function bootPair(sizes) {
    const sim = new Simulator();
    const model = addCore(sim, 'endpoint', 0x2000_0000, 0x5000_0000, (block) => {
      const iatu = { form: 'viewport', ...LIMITS };
      return new DwcEndpointModel({ ...IDENTITY, block, iatu, whyBlocked: () => undefined });
    });
    const shown = { vendorId: 0x1234, deviceId: 9, classCode: 0xff0000 };
    const seen = { interrupts: 0 };
    const own = (device) => {
      seen.bars = sizes.map((size) => allocateDma(device, size, { align: size }));
      const space = { address: 0x5000_0000n, size: 0x10_0000n };
      seen.endpoint = new DwcEndpoint(coreOf(device), space, { ...shown, bars: seen.bars });
    };
    const remote = (device) => {
      const pci = pciFunctionOf(device);
      pci.enable(device);
      seen.windows = pci.bars.map(({ index }) => pci.mapBar(device, index).io);
      seen.sizes = pci.bars.map(({ size }) => size);
      seen.listen = () => requestInterrupt(device, getPciInterrupts(device).lines[0], () => ++seen.interrupts > 0);
    };
    const drivers = [
      { name: 'own', compatible: ['test,endpoint'], probe: own },
      { name: 'remote', compatible: [pciMatch(shown)], probe: remote },
    ];
    const before = 'endpoint { compatible = "test,endpoint"; reg = <0x20000000 0x2000>, <0x20010000 0x2000>; };';
    return { ...boot({ sim, card: model.card, drivers, before }), seen };
  }

  it('shows its memory through its BARs, reaches that of the host, and raises an MSI', () => {
    const { seen, kernel, host } = bootPair([0x1_0000, 0x4_0000]);
    expect(seen.sizes).toEqual([0x1_0000, 0x4_0000]);
    seen.windows[1].write(0x3_0000, 32, 0xcafe);
    expect(seen.bars.map((bar) => bar.read32(bar.size - 0x1_0000))).toEqual([0, 0xcafe]);

    const buffer = allocateDma(host, 64);
    seen.endpoint.withHostMemory(buffer.address, 64, (memory) => memory.write(8, 16, 0xbeef));
    expect(buffer.read32(8)).toBe(0xbeef);

    expect(() => seen.endpoint.raiseMsi()).toThrow('has not enabled MSI');
    seen.listen();
    seen.endpoint.raiseMsi();
    kernel.run(100);
    expect(seen.interrupts).toBe(1);
  });

  it('refuses BARs that its iATU cannot serve', () => {
    const errorFor = (sizes) => [...bootPair(sizes).kernel.devices][1].error.message;
    expect(errorFor([0x1000])).toContain('a power of two from 0x10000 up');
    expect(errorFor([0x1_0000, 0x1_0000, 0x1_0000])).toContain('can have 2 BARs');
  });
});
