import { gicDriver } from '@sdk/core';
import { DmaFault, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { SmmuModel, StreamIdModel } from './model/index.js';
import { attachToSmmu, blockedDma, requireInterconnect, tegra186McDriver, tegraSmmuDriver } from './tegra.js';

const RAM = 0x8000_0000;
const CLIENTS = 'interconnects = <&mc 74>, <&mc 75>;';
const USB = `${CLIENTS} iommus = <&smmu 0x1b>;`;
const PCIE = 'iommu-map = <0 &smmu 0x5b 0x1000>; iommu-map-mask = <0>;';
const TO_MC = 'nvidia,memory-controller = <&mc>;';

/** A Tegra194 whose SMMU has two context banks, listed so that every consumer has to wait. */
function bench({ usb = USB, pcie = PCIE, smmu = TO_MC, mc = '', more = '', interrupts = 4, firmware } = {}) {
  const sim = new Simulator();
  const controller = sim.addBlock({ name: 'mc', regs: [{ address: 0x2c0_0000, size: 0x1_0000 }] });
  const regs = [0x1200_0000, 0x1100_0000].map((address) => ({ address, size: 0x1000 }));
  const block = sim.addBlock({ name: 'smmu', regs, interrupts: [{ line: 170 }, { line: 232 }] });
  new SmmuModel(block, new StreamIdModel(controller, 'tegra194', { firmware }), { contextBanks: 2 });
  for (const name of ['xusb-host', 'pcie-c5']) sim.addBlock({ name });

  const lines = [170, 232, 170, 170].slice(0, interrupts).map((line) => `<0 ${line} 4>`);
  const { kernel, device } = bootSnippet(
    `interrupt-parent = <&gic>;
     xusb-host { compatible = "test,usb"; ${usb} };
     pcie-c5 { compatible = "test,pcie"; ${pcie} };
     smmu: smmu { compatible = "nvidia,tegra194-smmu", "nvidia,smmu-500"; reg = <0x12000000 0x1000>, <0x11000000 0x1000>;
       interrupts = ${lines}; #global-interrupts = <2>; #iommu-cells = <1>; stream-match-mask = <0x7f80>; ${smmu} };
     mc: mc { compatible = "nvidia,tegra194-mc"; reg = <0x2c00000 0x10000>; interrupts = <0 223 4>;
       #interconnect-cells = <1>; ${mc} };
     gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; }; ${more}`,
    [gicDriver, tegra186McDriver, tegraSmmuDriver],
    { sim, beforeProbe: [attachToSmmu] },
  );
  const tree = device('/mc').node.tree;
  return {
    sim,
    kernel,
    device,
    findings: () =>
      [...blockedDma(kernel, (name) => tree.find(`/${name}`))].map(
        ({ id, severity, at }) => `${severity} ${id} ${at.node.name} ${at.property}`,
      ),
    plug(requesterId) {
      const card = kernel.addDevice({ name: 'card', parent: device('/pcie-c5'), data: { requesterId } });
      kernel.settle();
      return card;
    },
    /** Whether DMA passes, through both instances. */
    passes(name) {
      const port = sim.block(name).dma();
      try {
        for (const address of [RAM, RAM + 0x1000]) port.write32(address, port.read32(address));
        return true;
      } catch (error) {
        if (error instanceof DmaFault) return false;
        throw error;
      }
    },
  };
}

const OTHER = 'other: other { compatible = "test,iommu"; #iommu-cells = <1>; };';

it.each([
  ['0x1b', ['warning iommu-stream-borrowed mmc iommus']],
  ['0x5b', ['warning iommu-stream-borrowed mmc iommus']],
  ['0x1a', []],
])('finds out whether stream %s, on another device, is that of a controller', (id, expected) => {
  expect(bench({ more: `mmc { compatible = "test,mmc"; iommus = <&smmu ${id}>; };` }).findings()).toEqual(expected);
});

describe('what the audit says is what the silicon does', () => {
  it.each([
    ['a right stream', {}, true, []],
    ['no interconnects', { usb: 'iommus = <&smmu 0x1b>;' }, true, []],
    ['no iommus', { usb: CLIENTS }, false, ['error iommu-stream-missing xusb-host iommus']],
    [
      'another IOMMU',
      { usb: 'iommus = <&other 0x1b>;', more: OTHER },
      false,
      ['error iommu-wrong-smmu xusb-host iommus'],
    ],
    ['a wrong stream', { usb: 'iommus = <&smmu 9>;' }, false, ['error iommu-wrong-stream xusb-host iommus']],
    [
      'a wrong stream and one client',
      { usb: 'interconnects = <&mc 74>; iommus = <&smmu 9>;' },
      false,
      ['error iommu-wrong-stream xusb-host iommus'],
    ],
    [
      'a stream that is reprogrammed',
      { usb: `${CLIENTS} iommus = <&smmu 9>;` },
      true,
      ['warning iommu-stream-overridden xusb-host iommus'],
    ],
    [
      'the same, locked',
      { usb: `${CLIENTS} iommus = <&smmu 9>;`, firmware: 'locked' },
      false,
      ['warning iommu-stream-overridden xusb-host iommus'],
    ],
    ['a disabled SMMU', { usb: CLIENTS, smmu: `${TO_MC} status = "disabled";` }, true, []],
    ['bypass allowed', { usb: CLIENTS, more: 'chosen { bootargs = "quiet arm-smmu.disable_bypass=0"; };' }, true, []],
  ])('USB with %s', (_what, options, passes, findings) => {
    const board = bench(options);
    expect(board.device('/xusb-host').status).toBe('bound');
    expect([board.passes('xusb-host'), board.findings()]).toEqual([passes, findings]);
  });

  it.each([
    ['a right map', PCIE, 0x101, true, []],
    ['no map', '', 0x100, false, ['error iommu-stream-missing pcie-c5 iommu-map']],
    ['a map cut short', 'iommu-map = <0 &smmu 0x5b>;', 0x100, false, ['error iommu-stream-missing pcie-c5 iommu-map']],
    ["its neighbour's stream", PCIE.replace('5b', '5a'), 0x100, false, ['error iommu-wrong-stream pcie-c5 iommu-map']],
    [
      'no mask',
      'iommu-map = <0 &smmu 0x5b 0x1000>;',
      0x101,
      false,
      ['warning iommu-wrong-stream pcie-c5 iommu-map-mask'],
    ],
  ])('PCIe with %s', (_what, pcie, requesterId, passes, findings) => {
    const board = bench({ pcie });
    expect(board.findings()).toEqual(findings);
    board.plug(requesterId);
    expect(board.passes('pcie-c5')).toBe(passes);
  });
});

it('programs a stream ID that the firmware has not, for the clients in interconnects alone', () => {
  expect(bench({ firmware: 'unprogrammed' }).passes('xusb-host')).toBe(true);
  expect(bench({ firmware: 'unprogrammed', usb: 'iommus = <&smmu 0x1b>;' }).passes('xusb-host')).toBe(false);
});

it("blames a device that lists another's client", () => {
  const more = 'disk { compatible = "test,disk"; interconnects = <&mc 75>; iommus = <&smmu 3>; };';
  expect(bench({ more }).findings()).toEqual(['warning memory-client-taken disk interconnects']);
});

it('reports a fault on the block, and in the log through the interrupt', () => {
  const { sim, kernel, passes } = bench({ usb: CLIENTS });
  passes('xusb-host');
  kernel.run(100);
  expect(sim.block('xusb-host').findings.map(({ id }) => id)).toEqual(['dma-blocked']);
  expect(kernel.log.filter(({ level }) => level === 'error').map(({ message }) => message)).toEqual([
    'blocked DMA from unknown stream 0x1b',
  ]);
});

it('blocks a shared stream again when its last user goes', () => {
  const { kernel, plug, passes } = bench();
  const cards = [plug(0x100), plug(0x101)];
  expect(cards.map((card) => (kernel.removeDevice(card), passes('pcie-c5')))).toEqual([true, false]);
});

describe('the SMMU', () => {
  it.each([
    ['names no controller', { smmu: '' }, 'ENOENT'],
    ['has a disabled controller', { mc: 'status = "disabled";' }, 'ENODEV'],
    ['has too few interrupts', { interrupts: 3 }, 'ENODEV'],
  ])('fails if it %s, and its devices do without', (_what, options, errno) => {
    const { device, passes } = bench(options);
    expect(device('/smmu').error.errno).toBe(errno);
    expect([device('/xusb-host').status, passes('xusb-host')]).toEqual(['bound', true]);
  });

  it.each([
    ['', []],
    ['reg = <0x12000000 0x1000>;', ['smmu-instance-missing']],
    ['/delete-property/ stream-match-mask;', ['smmu-stream-match-mask']],
  ])('is audited after the edit { %s }', (edit, ids) => {
    const smmu = bench({ more: `}; / { smmu { ${edit} };` }).device('/smmu');
    expect([...tegraSmmuDriver.audit(smmu)].map(({ id }) => id)).toEqual(ids);
  });

  it('holds its controller', () => {
    const { kernel, device } = bench();
    expect(() => kernel.unbind(device('/mc'))).toThrow(expect.objectContaining({ errno: 'EBUSY' }));
  });

  it('takes memory-controllers, but says that Linux does not', () => {
    const smmu = bench({ smmu: 'memory-controllers = <&mc>;' }).device('/smmu');
    expect(smmu.status).toBe('bound');
    expect([...tegraSmmuDriver.audit(smmu)].map(({ id }) => id)).toEqual(['memory-controllers-not-in-linux']);
  });
});

it.each([
  ['', '', undefined],
  ['interconnects = <&mc 74 &mc 1000>; interconnect-names = "write";', '', undefined],
  [`${CLIENTS} interconnect-names = "write";`, '', 'EPROBE_DEFER'],
  [`${CLIENTS} interconnect-names = "write";`, 'status = "disabled";', 'EPROBE_DEFER'],
  [`${CLIENTS} interconnect-names = "read", "write";`, '', 'ENOENT'],
  [`${CLIENTS} interconnect-names = "read";`, '', 'ENODATA'],
  [CLIENTS, '', 'EINVAL'],
])('gives the interconnect of { %s } with a controller { %s } the errno %s', (pcie, mc, errno) => {
  const ask = expect(() => requireInterconnect(bench({ pcie, mc }).device('/pcie-c5'), 'write'));
  if (errno) ask.toThrow(expect.objectContaining({ errno }));
  else ask.not.toThrow();
});
