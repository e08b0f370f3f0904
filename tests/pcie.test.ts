import { boot } from '@sdk/board';
import { allocateDma, requestInterrupt } from '@sdk/core';
import { enableAspm, getPciInterrupts, nvmeNamespaces, pciFunctions } from '@sdk/pci';
import { NvmeDisk, pciSlots, PciSwitch } from '@sdk/pci/model';
import { takeAspmCounts, tegraPcieEndpoints } from '@sdk/pcie-dwc';
import { tegraPcieModel } from '@sdk/pcie-dwc/model';
import { Net } from '@sdk/sim';
import { usbDisks } from '@sdk/usb';
import { addUsbConnector, UsbDisk } from '@sdk/usb/model';
import { XhciCard } from '@sdk/xhci/model';
import { describe, expect, it } from 'vitest';
import { editedBoard } from './test-support.js';

const C4 = '/soc/pcie@14160000';
const C5_AS_ENDPOINT = 'hsio-uphy-config-0,nvhs-uphy-config-1';

/** `prepare` gets the slot, which has its stock disk in it. */
function bootWith(body = '', prepare = undefined, edit = `&pcie_c4 { ${body} };`, odmdata = C5_AS_ENDPOINT) {
  const tree = editedBoard('pcie-carrier.dts', edit);
  const board = boot(tree, {
    firmware: { odmdata: { value: odmdata } },
    beforeBoot: ({ sim }) => prepare?.(pciSlots(sim)[0], sim, tree),
  });
  const report = board.report();
  const link = report.pci.at(-1)?.link;
  return {
    ...board,
    findings: report.findings,
    verdict: report.findings.map(({ severity, id, property }) => `${severity} ${id} ${property}`),
    device: report.devices.find(({ path }) => path === C4),
    link: link ? `Gen ${link.gen} x${link.width}` : 'down',
    host: board.kernel.topology.ownerOf(tree.find(C4)),
  };
}
const swapFor = (card) => (slot) => (slot.unplug(), slot.plug(card));
const logOf = ({ kernel }) => kernel.log.map(({ message }) => message).join('\n');

describe('a Tegra234 root port', () => {
  it('links on the lanes that it has, at the speed that it is allowed', () => {
    expect(bootWith().link).toBe('Gen 4 x2');
    expect(bootWith('max-link-speed = <2>;').link).toBe('Gen 2 x2');
  });

  it('enumerates at its initial speed, and then retrains', () => {
    const board = bootWith('nvidia,init-link-speed = <1>; max-link-speed = <3>;');
    expect(logOf(board)).toMatch(/link up at Gen 1 x2[^]*01:00.0 is[^]*retrained to Gen 3/);
    expect([board.link, board.sim.block('pcie-c4').clock('core').value]).toEqual(['Gen 3 x2', 250e6]);
  });

  it('probes with an empty slot, and powers down', () => {
    const { device, verdict, sim } = bootWith('', (slot) => slot.unplug());
    const block = sim.block('pcie-c4');
    expect([device.status, verdict]).toEqual(['up', []]);
    expect([block.clock('core').value, block.powerDomain().value, block.reset('apb').value]).toEqual([0, false, true]);
    expect(pciSlots(sim)[0].wiring.power.map(({ value }) => value)).toEqual([false]);
  });

  it.each([
    ['the slot has no power, as M2_RAIL is off', (slot) => slot.rewire({ power: [new Net('M2_RAIL', false)] })],
    ['&p2u_hsio_5, is never powered on', (slot, _, tree) => slot.rewire({ lanes: [tree.find('&p2u_hsio_5')] })],
  ])('probes, but says that %s', (why, prepare) => {
    const { device, findings } = bootWith('phys = <&p2u_hsio_4>; phy-names = "p2u-0";', prepare);
    expect(device.status).toBe('up');
    expect(findings).toMatchObject([{ id: 'pci-link-down', node: C4, message: expect.stringContaining(why) }]);
  });

  it.each([
    ['PERST# is never released', 0],
    ['the slot gets no reference clock', 0x11],
    ['the slot gets no reference clock', 0x0d],
  ])('loses its link when %s', (why, pinmux) => {
    const { sim } = bootWith();
    sim.bus.write(0x1416_0000, 32, pinmux);
    expect([pciSlots(sim)[0].link, pciSlots(sim)[0].whyDead()]).toEqual([undefined, why]);
  });

  it.each([
    ['its clock "core" is stopped', (sim) => sim.block('pcie-c4').clock('core').set(0)],
    ['the rail of vddio-pex-ctl-supply is off', (sim) => sim.nets.power('/regulator-1v8').set(false)],
  ])('loses its link when %s', (why, cut) => {
    const { sim } = bootWith();
    cut(sim);
    expect([pciSlots(sim)[0].link, pciSlots(sim)[0].whyDead()]).toEqual([undefined, expect.stringContaining(why)]);
  });

  it('has P2Us that take and keep their settings only while their UPHY runs', () => {
    const { sim, kernel, host } = bootWith();
    const debounce = sim.block('p2u-hsio-4').description.regs[0].address + 0xa4;
    expect(sim.bus.read(debounce, 32)).toBe(160);
    kernel.unbind(host);
    expect(sim.bus.read(debounce, 32)).toBe(0);
    sim.bus.write(debounce, 32, 160);
    expect(sim.bus.read(debounce, 32)).toBe(0);
  });

  it('reaches L2 only with a card to answer PME_Turn_Off', () => {
    const { sim } = bootWith();
    const isInL2 = () => (sim.bus.read(0x1416_00d0, 32) >>> 21) & 1;
    const before = isInL2();
    sim.bus.write(0x1416_00e4, 32, 1);
    const after = isInL2();
    pciSlots(sim)[0].unplug();
    expect([before, after, isInL2()]).toEqual([0, 1, 0]);
  });

  it('serves a switch, a disk on INTx, and USB storage behind an xHCI card', () => {
    for (const interrupts of ['msix', 'msi', 'intx']) {
      const { kernel, verdict } = bootWith('', (slot, sim) => {
        const card = new XhciCard(sim.time, { interrupts });
        const superSpeed = { name: 'usb3-0', port: card.controller.usb3Ports[0] };
        const socket = { name: 'J9', controller: slot.controller, vbus: card.isReleased, superSpeed };
        addUsbConnector(sim, socket).plug(new UsbDisk());
        swapFor(new PciSwitch([new NvmeDisk({ interrupts: 'intx' }), card]))(slot);
      });
      expect(verdict).toEqual([]);
      for (const disk of [nvmeNamespaces(kernel)[0], usbDisks(kernel)[0]]) {
        disk.write(3, new Uint8Array(512).fill(9));
        expect(disk.read(3, 1)[511]).toBe(9);
      }
    }
  });

  it.each([
    ['', ['L0s', 'L1']],
    ['supports-clkreq;', ['L0s', 'L1', 'L1.1', 'L1.2']],
    ['supports-clkreq; nvidia,disable-aspm-states = <1>;', ['L1', 'L1.1', 'L1.2']],
    ['supports-clkreq; nvidia,disable-aspm-states = <2>;', ['L0s']],
    ['supports-clkreq; nvidia,disable-aspm-states = <4>;', ['L0s', 'L1', 'L1.2']],
    ['supports-clkreq; nvidia,disable-aspm-states = <8>;', ['L0s', 'L1', 'L1.1']],
  ])('with "%s" advertises %j, and counts entries into them', (body, states) => {
    const { kernel } = bootWith(body);
    const [port] = pciFunctions(kernel);
    expect(enableAspm(port)).toEqual(states);
    kernel.run(1000);
    const entered = (state) => Number(states.includes(state));
    expect(takeAspmCounts(port)).toEqual({
      txL0s: entered('L0s'),
      rxL0s: entered('L0s'),
      l1: entered('L1'),
      l1_1: entered('L1.1') & ~entered('L1.2'),
      l1_2: entered('L1.2'),
    });
    expect(Object.values(takeAspmCounts(port))).toEqual([0, 0, 0, 0, 0]);
  });

  it('notices an upset register only with the CDM check', () => {
    const messagesAfterUpset = (body) => {
      const { sim, kernel, host } = bootWith(body);
      tegraPcieModel(sim, 'pcie-c4').rootPort.upset(0x710);
      kernel.run(1000);
      return host.findings.map(({ message }) => message);
    };
    expect(messagesAfterUpset('')).toEqual([]);
    expect(messagesAfterUpset('snps,enable-cdm-check;')).toEqual([expect.stringContaining('at 0x710')]);
  });

  it('hears WAKE#', () => {
    const wake = (sim) => sim.block('gpio').pin(7 * 8 + 1);
    const board = bootWith('', (_, sim) => wake(sim).pull(true));
    expect(logOf(board)).not.toContain('WAKE#');
    wake(board.sim).pull(false);
    board.kernel.run(1000);
    expect(logOf(board)).toContain('WAKE#');
  });
});

describe('a mistake in a PCIe node', () => {
  const WINDOW = (entry) => `ranges = <${entry}>;`;
  const REG = (config, dbi) =>
    `reg = <0 0x14160000 0 0x20000 0 ${config} 0 0x10000 0 0x36040000 0 0x40000 0 ${dbi} 0 0x40000>;`;

  it.each([
    ['phy-names = "p2u-4", "p2u-5";', 'error pcie-phy-names phy-names', 'ENODEV'],
    ['phy-names = "pcie-p2u-0", "pcie-p2u-1";', 'error pcie-phy-names phy-names', 'ENODEV'],
    ['phy-names = "p2u-0";', 'warning pcie-phy-names phy-names', 'Gen 4 x1'],
    ['/delete-property/ phy-names;', 'error pcie-property-missing phy-names', 'EINVAL'],
    ['/delete-property/ num-lanes;', 'error pcie-property-missing num-lanes', 'EINVAL'],
    ['nvidia,bpmp = <&bpmp>;', 'error pcie-property-missing nvidia,bpmp', 'EOVERFLOW'],
    ['nvidia,bpmp = <&bpmp 3>;', 'error pcie-wrong-controller-id nvidia,bpmp', 'down'],
    ['nvidia,bpmp = <&bpmp 11>;', 'error pcie-wrong-controller-id nvidia,bpmp', 'EINVAL'],
    ['phys = <&p2u_hsio_4>, <&p2u_hsio_4>;', 'error pcie-lane-shared phys', 'Gen 4 x2'],
    [
      'phys = <&p2u_nvhs_0>, <&p2u_nvhs_1>; }; &pcie_c5_endpoint { status = "disabled";',
      'error pcie-lane-unreachable phys',
      'down',
    ],
    ['num-lanes = <1>;', 'warning pcie-lanes-unused num-lanes', 'Gen 4 x1'],
    ['/delete-property/ #interrupt-cells;', 'warning pcie-intx-misrouted interrupt-map', 'Gen 4 x2'],
    ['num-lanes = <8>;', 'warning pcie-width-invalid num-lanes', 'Gen 4 x2'],
    ['max-link-speed = <8>;', 'warning pcie-link-speed-invalid max-link-speed', 'Gen 4 x2'],
    ['interrupt-names = "intr";', 'error pcie-msi-missing interrupt-names', 'Gen 4 x2'],
    ['interrupt-map = <0 0 0 0 &gic 0 45 4>;', 'warning pcie-intx-misrouted interrupt-map', 'Gen 4 x2'],
    [
      '/delete-property/ vddio-pex-ctl-supply;',
      'warning pcie-sideband-supply-missing vddio-pex-ctl-supply',
      'Gen 4 x2',
    ],
    ['compatible = "nvidia,tegra194-pcie";', 'warning pcie-wrong-compatible compatible', 'Gen 4 x2'],
    ['compatible = "nvidia,tegra234-pcie", "snps,dw-pcie";', 'warning pcie-generic-compatible compatible', 'Gen 4 x2'],
    ['compatible = "snps,dw-pcie";', 'error pcie-generic-compatible compatible', 'down'],
    [WINDOW('0x82000000 0 0x40000000 0 0x34200000 0 0x1000000'), 'error pcie-outside-aperture ranges', 'Gen 4 x2'],
    [WINDOW('0x82000000 0 0x40000000 0x24 0x28000000 0 0x80000'), 'error pci-window-short ranges', 'Gen 4 x2'],
    [WINDOW('0xc2000000 0 0x40000000 0x24 0x28000000 0 0x8000000'), 'error pci-window-missing ranges', 'Gen 4 x2'],
    [REG('0x36000000', '0x34080000'), 'error pcie-outside-aperture reg', 'EFAULT'],
    ['/delete-property/ #address-cells;', 'error pci-address-cells #address-cells', 'ENOMEM'],
    [REG('0x36000000', '0x36080001'), 'error pcie-outside-aperture reg', 'EINVAL'],
    [
      REG('0x36000000', '0x36080000').replace('0 0x36080000', '0x24 0x30000000'),
      'error pcie-outside-aperture reg',
      'down',
    ],
    ['phy-names = [01];', 'error pcie-property-missing phy-names', 'EILSEQ'],
    ['num-lanes;', 'error pcie-property-missing num-lanes', 'EOVERFLOW'],
    [REG('0x36001000', '0x36080000'), 'error pcie-window-unmappable reg', 'Gen 4 x2'],
    ['wake-gpios = <&gpio PIN(H, 0) ACTIVE_LOW>;', 'note pcie-wake-unusable wake-gpios', 'Gen 4 x2'],
  ])('%s is one finding: %s', (body, finding, outcome) => {
    const { verdict, device, link } = bootWith(body);
    expect([verdict, device.errno ?? link]).toEqual([[finding], outcome]);
  });

  it('is not made by a bus-range of bus 0 alone, as the port has its buses before the scan', () => {
    expect(bootWith('bus-range = <0 0>;').verdict).toEqual([]);
    expect(bootWith('bus-range = <1 1>;').verdict).toEqual(['error pci-bus-range-short bus-range']);
  });

  it('is not made by moving the DBI within the aperture', () => {
    expect(bootWith(REG('0x36000000', '0x360c0000'))).toMatchObject({ verdict: [], link: 'Gen 4 x2' });
  });

  it.each([
    ['nvidia,max-speed = <1>;', 'warning', 'max-link-speed'],
    ['nvidia,max-speed = <4>;', 'note', 'max-link-speed'],
    ['nvidia,init-speed = <1>;', 'note', 'nvidia,init-link-speed'],
    ['nvidia,controller-id = <&bpmp 4>;', 'note', 'nvidia,bpmp'],
    ['nvidia,disable-clock-request;', 'note', 'supports-clkreq'],
    ['nvidia,cdm-check;', 'warning', 'snps,enable-cdm-check'],
    ['nvidia,enable-power-down;', 'note', 'always powers down'],
    ['nvidia,pex-wake = <&gpio PIN(H, 3) ACTIVE_LOW>;', 'note', 'wake-gpios'],
    ['nvidia,plat-gpios = <&gpio PIN(H, 3) ACTIVE_LOW>;', 'warning', 'gpio-hog'],
    ['nvidia,event-cntr-ctrl = <0x1d8>;', 'note', 'vendor-specific capability'],
  ])('%s, an old spelling, is a %s that names %s, and changes nothing', (body, severity, today) => {
    const { findings, link } = bootWith(body);
    expect(findings).toMatchObject([{ id: 'pcie-old-spelling', severity, fix: expect.stringContaining(today) }]);
    expect(link).toBe('Gen 4 x2');
  });

  it('is not claimed of a node that follows the draft binding throughout, which is assumed and gets notes', () => {
    const { device, findings } = bootWith(`
      compatible = "nvidia,tegra234-pcie", "snps,dw-pcie"; nvidia,max-speed = <1>;
      reg-names = "appl", "window1", "window2"; clock-names = "core_clk"; reset-names = "core_apb_rst", "core_rst";
      phy-names = "pcie-p2u-0", "pcie-p2u-1";`);
    expect(device.status).toBe('assumed');
    expect(findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
    expect(
      findings
        .filter(({ id }) => id === 'pcie-old-spelling')
        .map(({ fix }) => fix)
        .sort(),
    ).toEqual([
      'rename "core_apb_rst" to "apb" and "core_rst" to "core"',
      'rename "core_clk" to "core"',
      'rename "pcie-p2u-0" to "p2u-0" and "pcie-p2u-1" to "p2u-1"',
      'rename "window1" to "config" and "window2" to "atu_dma"',
      'rename it to max-link-speed',
    ]);
  });
});

describe('a Tegra234 endpoint, cabled to the root port', () => {
  function bootCabled(edit = '', { isStarted = true, odmdata = C5_AS_ENDPOINT } = {}) {
    const cable = (slot, sim) => swapFor(tegraPcieModel(sim, 'pcie-c5').endpoint.card)(slot);
    const board = bootWith('', cable, edit, odmdata);
    const [endpoint] = tegraPcieEndpoints(board.kernel);
    const bar = allocateDma(endpoint.device, 1 << 20, { align: 1 << 20 });
    if (isStarted) endpoint.start({ vendorId: 0x10de, deviceId: 7, classCode: 0xff0000, bars: [bar] });
    board.kernel.unbind(board.host);
    board.kernel.bind(board.host);
    return { ...board, endpoint, bar, seen: pciFunctions(board.kernel)[1], slot: pciSlots(board.sim)[0] };
  }

  it('notes each change of its link, and interrupts for it only if asked', () => {
    const { sim } = bootCabled();
    const [appl, line] = [0x141a_0000, sim.block('pcie-c5').interrupt('intr')];
    expect([sim.bus.read(appl + 0x20, 32), line.value]).toEqual([0x8, false]);
    sim.bus.write(appl + 0x08, 32, 0x4000_0001);
    sim.bus.write(appl + 0x1c, 32, 0x8);
    expect(line.value).toBe(true);
    sim.bus.write(appl + 0x20, 32, 0x8);
    expect(line.value).toBe(false);
  });

  it('loses its link with the settings of its first lane', () => {
    const { sim, slot } = bootCabled();
    sim.bus.write(sim.block('p2u-nvhs-0').description.regs[0].address + 0xa4, 32, 0);
    expect([slot.link, slot.whyDead()]).toEqual([undefined, "the endpoint's first lane is not set up"]);
  });

  it.each([
    ['0xffff', ['error pcie-address-space-small reg']],
    ['0x10000', []],
  ])('with an addr_space of %s bytes has the findings %j', (size, verdict) => {
    const reg = `<0 0x141a0000 0 0x20000 0 0x3a040000 0 0x40000 0 0x3a080000 0 0x40000 0x27 0x40000000 0 ${size}>`;
    expect(bootWith('', undefined, `&pcie_c5_endpoint { reg = ${reg}; };`).verdict).toEqual(verdict);
  });

  it('refuses a function that it cannot show', () => {
    const { endpoint, bar } = bootCabled('', { isStarted: false });
    const shown = { vendorId: 0x10de, deviceId: 7, classCode: 0, bars: [bar] };
    expect(() => endpoint.start({ ...shown, bars: [bar, bar] })).toThrow('exactly one BAR');
    expect(() => endpoint.start({ ...shown, deviceId: 0x1_0000 })).toThrow('does not fit ID.device');
  });

  it('comes up when PERST# is released, shares memory both ways, interrupts, and goes off with its host', () => {
    const { endpoint, bar, seen, host, kernel, sim } = bootCabled();
    expect(seen).toMatchObject({ vendorId: 0x10de, deviceId: 7, bars: [{ size: 1 << 20 }] });
    expect(endpoint.link).toEqual({ gen: 4, width: 2 });
    const remote = [...host.children].at(-1);
    seen.enable(remote);
    seen.mapBar(remote, 0).io.write(0x40, 32, 0xcafe);
    expect(bar.read32(0x40)).toBe(0xcafe);
    const buffer = allocateDma(remote, 4);
    buffer.write32(0, 0xbeef);
    expect(endpoint.withHostMemory(buffer.address, 4, (memory) => memory.read(0, 32))).toBe(0xbeef);

    const taken = new Set();
    for (const kind of ['intx', 'msi']) {
      const [line] = getPciInterrupts(remote, { kinds: [kind] }).lines;
      requestInterrupt(remote, line, () => !!taken.add(kind), { shared: true });
      endpoint.raiseInterrupt(kind);
      kernel.run(100);
      expect([...taken].at(-1)).toBe(kind);
    }

    remote.scope.close();
    kernel.unbind(host);
    kernel.run(10_000);
    expect([endpoint.link, sim.block('pcie-c5').powerDomain().value]).toEqual([undefined, false]);
    expect(() => endpoint.raiseInterrupt('msi')).toThrow('is off until');
  });

  it.each([
    ['', { isStarted: false }, 'the endpoint is not training its link'],
    [
      '&pcie_c5_endpoint { reset-gpios = <&gpio PIN(H, 2) ACTIVE_HIGH>; };',
      {},
      'the endpoint is not training its link',
    ],
    ['&pcie_c5_endpoint { /delete-property/ nvidia,enable-ext-refclk; };', {}, "PLL is not locked to the host's clock"],
    ['', { odmdata: 'nvhs-uphy-config-0' }, 'sets C5 up as a root port'],
  ])('stays down with "%s" %j', (edit, options, why) => {
    const { seen, slot } = bootCabled(edit, options);
    expect([seen, slot.whyDead()]).toEqual([undefined, expect.stringContaining(why)]);
  });
});
