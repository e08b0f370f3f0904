import { RegisterWindow, requestInterrupt } from '@sdk/core';
import { describe, expect, it } from 'vitest';
import { enableAspm, findCapability, findExtendedCapability, getPciInterrupts, nvmeNamespaces } from '../index.js';
import { Pci, pciFunctionOf, pciMatch } from '../index.js';
import { FunctionModel, MessageInterrupts, NvmeDisk, PciCard, PciSwitch } from '../model/index.js';
import { bootHost, RANGES } from '../test-support.js';

const MIB = 2 ** 20;
const IDS = { vendorId: 0x1234, deviceId: 2 };

/** A function whose BARs each read as their index plus the offset. */
function functionWith(...bars) {
  const model = new FunctionModel({ ...IDS, classCode: 0xff0000, link: { gen: 3, width: 2 } });
  for (const bar of bars) model.addBar({ ...bar, target: { read: (offset) => bar.index + offset, write() {} } });
  return model;
}
const cardWith = (...bars) => new PciCard([functionWith(...bars)]);
const driverThat = (probe) => [{ name: 'test', compatible: [pciMatch(IDS)], probe }];
const namesOf = ({ functions }) => functions.map(({ name }) => name);

describe('enumeration', () => {
  const nested = () => new PciSwitch([new PciSwitch([new NvmeDisk()]), undefined, new NvmeDisk()]);

  it('numbers buses depth first through nested switches', () => {
    const board = bootHost(nested(), { body: 'linux,pci-domain = <0x12>;' });
    expect(namesOf(board).map((name) => name.replace('0012:', ''))).toEqual(
      '00:00.0 01:00.0 02:00.0 03:00.0 04:00.0 05:00.0 02:01.0 02:02.0 07:00.0'.split(' '),
    );
    expect(board.functions[2].config.read(Pci.BUSES)).toEqual({ primary: 2, secondary: 3, subordinate: 5 });
    expect(board.functions[6].link.width).toBe(0);
    expect(nvmeNamespaces(board.kernel)).toHaveLength(2);
  });

  it('says which bridge bus-range leaves without a bus, and keeps the rest', () => {
    const { host, kernel } = bootHost(nested(), { body: 'bus-range = <0 6>;' });
    expect(host.findings).toMatchObject([{ id: 'pci-bus-range-short', at: { property: 'bus-range' } }]);
    expect(host.findings[0].message).toContain('0000:02:02.0');
    expect(nvmeNamespaces(kernel)).toHaveLength(1);
  });

  it('finds each function of a multi-function card, as a child device with its requester ID', () => {
    const board = bootHost(new PciCard([functionWith(), functionWith(), functionWith()]));
    expect(namesOf(board).slice(1)).toEqual(['0000:01:00.0', '0000:01:00.1', '0000:01:00.2']);
    expect([...board.host.children].map(({ spec }) => spec.data.requesterId)).toEqual([0, 0x100, 0x101, 0x102]);
  });

  it('attaches nodes by device and function, and binds no driver to a disabled one', () => {
    const body = `port@0 { reg = <0 0 0 0 0>; #address-cells = <3>; #size-cells = <2>;
      second@0,1 { reg = <0x10100 0 0 0 0>; status = "disabled"; }; first@0 { reg = <0 0 0 0 0>; }; };`;
    const probed = [];
    const card = new PciCard([functionWith(), functionWith(), functionWith()]);
    const { functions } = bootHost(card, { body, drivers: driverThat(({ name }) => probed.push(name)) });
    expect(functions.map(({ node }) => node?.name)).toEqual(['port@0', 'first@0', 'second@0,1', undefined]);
    expect(probed).toEqual(['0000:01:00.0', '0000:01:00.2']);
  });

  it('ends its search of capability lists that loop', () => {
    const words = { 0x06: 0x10, 0x34: 0x40, 0x40: 0x5001, 0x50: 0x4009, 0x100: 0x1001_0001 };
    const config = new RegisterWindow(bootHost(cardWith()).host, { read: (offset) => words[offset] ?? 0 });
    expect(findCapability(config, 9).io.read(0, 16)).toBe(0x4009);
    expect([findCapability(config, 5), findExtendedCapability(config, 2)]).toEqual([undefined, undefined]);
  });
});

describe('BARs', () => {
  const everyKind = () =>
    cardWith(
      { index: 0, kind: 'memory', size: 0x1000 },
      { index: 1, kind: 'io', size: 0x20 },
      { index: 2, kind: 'prefetchable', wide: true, size: 2 ** 33 },
      { index: 4, kind: 'prefetchable', size: 4 * MIB },
    );

  it.each([
    ['fixed', Object.values(RANGES)],
    ['relocatable', Object.values(RANGES).map((entry) => entry.replace('0x8', '0x0').replace('0xc', '0x4'))],
  ])('of every kind are placed from %s ranges, and answer through two levels of bridge', (_, ranges) => {
    const reads = [];
    const drivers = driverThat((device) => {
      const pci = pciFunctionOf(device);
      reads.push(pci.mapBar(device, 0).io.read(16, 32));
      pci.enable(device);
      for (const { index } of pci.bars) reads.push(pci.mapBar(device, index).io.read(16, 32));
    });
    const { functions, host } = bootHost(new PciSwitch([new NvmeDisk(), everyKind()]), { ranges, drivers });
    expect(functions.at(-1).bars.map(({ place }) => [place.busAddress, place.cpuAddress])).toEqual([
      [0x4040_0000, 0x4040_0000],
      [0x1000, 0x3000_1000],
      [2 ** 36, 2 ** 36],
      [0x4000_0000, 0x4000_0000],
    ]);
    expect(reads).toEqual([0xffff_ffff, 16, 17, 18, 20]);
    expect(host.findings).toEqual([]);
  });

  it('that are prefetchable fall back on the other window', () => {
    const card = cardWith({ index: 0, kind: 'prefetchable', wide: true, size: MIB });
    expect(bootHost(card, { ranges: [RANGES.memory] }).functions[1].bars[0].place.busAddress).toBe(0x4000_0000);
  });

  it('that do not fit name the window and the shortfall, and the length in the fix is enough', () => {
    const boot = (size) =>
      bootHost(cardWith({ index: 0, kind: 'memory', size: 16 * MIB }), {
        ranges: [RANGES.io, `<0x82000000 0 0x40100000 0 0x40100000 0 ${size}>`],
        drivers: driverThat((device) => pciFunctionOf(device).enable(device)),
      });
    const { host } = boot('0x1000000');
    expect(host.findings).toMatchObject([{ id: 'pci-window-short', at: { property: 'ranges', cell: 7 } }]);
    expect(host.findings[0].message).toContain('non-prefetchable window at 0x40100000 is 0xf00000 bytes short');
    expect([...host.children].at(-1).error.errno).toBe('EINVAL');
    expect(boot(/0x\w+/.exec(host.findings[0].fix)[0]).host.findings).toEqual([]);
  });

  it('that are not prefetchable need a window below 4 GiB, even with 64 bits', () => {
    const { host } = bootHost(new NvmeDisk(), { ranges: [RANGES.prefetchable, '<0x83000000 0x18 0 0x21 0 1 0>'] });
    expect(host.findings).toMatchObject([{ id: 'pci-window-missing', severity: 'error' }]);
  });

  it.each([
    ['<0xc2000000 0 0x40000000 0 0x40000000 0 0x40000000>', 14, 'with 0x82000000 in place of 0xc2000000'],
    ['<0x01000000 0 0x40000000 0 0x40000000 0 0x1000000>', 14, 'with 0x02000000 in place of 0x01000000'],
    ['<0x82000000 1 0x40000000 0 0x40000000 0 0x40000000>', 14, 'at 0x40000000 a bus address below 4 GiB'],
    ['<>', undefined, 'add an entry'],
  ])('with no window, but %s, are given the entry to correct', (entry, cell, fix) => {
    const { host } = bootHost(new NvmeDisk(), { ranges: [RANGES.io, RANGES.prefetchable, entry] });
    expect(host.findings).toMatchObject([{ id: 'pci-window-missing', fix: expect.stringContaining(fix) }]);
    expect(host.findings[0].at.cell).toBe(cell);
  });

  it("are not told to grow the entry for a root port's registers", () => {
    const { host } = bootHost(new NvmeDisk(), {
      ranges: ['<0x82000000 0 0x1000000 0 0x1000000 0 0x1000>'],
      body: 'port { assigned-addresses = <0x82000800 0 0x1000000 0 0x1000>; };',
    });
    expect(host.findings).toMatchObject([{ id: 'pci-window-missing', fix: expect.stringContaining('add an entry') }]);
  });

  it('of I/O are given a small memory window to correct, but never the only one', () => {
    const fixWith = (...ranges) =>
      bootHost(cardWith({ index: 0, kind: 'io', size: 0x100 }), { ranges }).host.findings[0].fix;
    const small = '<0x82000000 0 0 0 0x30000000 0 0x10000>';
    expect(fixWith(small, RANGES.memory)).toContain('with 0x81000000 in place of 0x82000000');
    expect(fixWith(small)).toContain('add an entry');
  });

  it('cannot be had from windows that overlap, or from too much I/O space', () => {
    const failure = (options) => {
      const { errno, finding } = bootHost(new NvmeDisk(), options).host.error;
      return `${errno} ${finding.id}`;
    };
    expect(failure({ ranges: [RANGES.memory, RANGES.memory] })).toBe('ENOMEM range-conflict');
    expect(failure({ ranges: ['<0x81000000 0 0 0 0x30000000 1 0>'] })).toBe('ENOMEM pci-io-window-size');
    expect(failure({ ranges: ['<0x81000000 0 0 0 0x30000000 0 0xffff>'] })).toBe('EFAULT pci-io-window-size');
  });

  it.each([
    ['#address-cells = <2>; ranges = <0 0 0 0 0 1>;', ['error pci-address-cells', 'symptom pci-window-missing']],
    ['ranges = <0x82000000 0 0x40000000>;', ['error malformed-property', 'symptom pci-window-missing']],
    [`ranges = ${RANGES.memory}, <0x81000000 0>;`, ['warning malformed-property']],
  ])('come from the whole entries of %s, and the probe goes on', (body, expected) => {
    const { host, functions } = bootHost(new NvmeDisk(), { body });
    expect(host.findings.map(({ id, severity, symptom }) => `${symptom ? 'symptom' : severity} ${id}`)).toEqual(
      expected,
    );
    expect(functions).toHaveLength(2);
  });
});

describe('interrupts', () => {
  it('swizzle INTx at each bridge', () => {
    const models = [0, 1, 2, 3, 4].map(() => functionWith());
    const taken = [];
    const drivers = driverThat((device) => {
      const [interrupt] = getPciInterrupts(device).lines;
      const model = models.find(({ requesterId }) => requesterId === pciFunctionOf(device).requesterId);
      const onInterrupt = () => {
        if (!pciFunctionOf(device).config.read(Pci.STATUS).intx) return false;
        model.setIntx(false);
        return taken.push(interrupt.line) > 0;
      };
      requestInterrupt(device, interrupt, onInterrupt, { shared: true });
    });
    const { kernel } = bootHost(new PciSwitch(models.map((model) => new PciCard([model]))), { drivers });
    for (const model of models) {
      model.setIntx(true);
      kernel.run(100);
    }
    expect(taken).toEqual([20, 21, 22, 23, 20]);
  });

  it('give each MSI-X vector its own handler, and hold one back while it is masked', () => {
    const model = functionWith();
    const messages = new MessageInterrupts(model, { msix: { vectors: 3, bar: 0 } });
    const taken = [];
    const drivers = driverThat((device) => {
      pciFunctionOf(device).enable(device);
      const { lines } = getPciInterrupts(device, { count: 8 });
      lines.forEach((line, vector) => requestInterrupt(device, line, () => taken.push(vector) > 0));
    });
    const { kernel, functions } = bootHost(new PciCard([model]), { drivers });
    const capability = findCapability(functions[1].config, Pci.CAPABILITY.msix);
    messages.send(2);
    kernel.run(100);
    capability.modify(Pci.MSIX_CONTROL, { maskAll: 1 });
    messages.send(1);
    kernel.run(100);
    expect(taken).toEqual([2]);
    capability.modify(Pci.MSIX_CONTROL, { maskAll: 0 });
    kernel.run(100);
    expect(taken).toEqual([2, 1]);
  });

  it('and DMA stop at a function or a bridge that is not a bus master', () => {
    const model = functionWith();
    const { functions, sim } = bootHost(new PciCard([model]));
    const read = () => model.dma.read32(sim.memory.base);
    expect(read).toThrow('not a bus master');
    functions[1].config.modify(Pci.COMMAND, { busMaster: 1 });
    expect(read()).toBe(0);
    functions[0].config.modify(Pci.COMMAND, { busMaster: 0 });
    expect(read).toThrow('not a bus master');
  });
});

describe('ASPM', () => {
  const entriesAfterIdling = (wanted, honoursClkreq) => {
    const { functions, kernel, port } = bootHost(new NvmeDisk(), { state: { honoursClkreq } });
    if (wanted) enableAspm(functions[0], wanted);
    for (let round = 0; round < 2; round++) {
      kernel.run(1000);
      nvmeNamespaces(kernel)[0].read(0, 1);
    }
    return ['L1', 'L1.1', 'L1.2'].map((state) => port.link.entriesInto(state));
  };

  it('takes an idle link to the deepest state that is enabled, with substates only by CLKREQ#', () => {
    expect(entriesAfterIdling(undefined, true)).toEqual([0, 0, 0]);
    expect(entriesAfterIdling(['L1', 'L1.1', 'L1.2'], true)).toEqual([2, 0, 2]);
    expect(entriesAfterIdling(['L1', 'L1.1'], true)).toEqual([2, 2, 0]);
    expect(entriesAfterIdling(['L1.1'], true)).toEqual([0, 0, 0]);
    expect(entriesAfterIdling(['L1', 'L1.1', 'L1.2'], false)).toEqual([2, 0, 0]);
  });
});
