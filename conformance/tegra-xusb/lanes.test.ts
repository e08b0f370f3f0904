import { boot } from '@sdk/board';
import { readBlob } from '@sdk/dt';
import { nvmeNamespaces } from '@sdk/pci';
import { expect, it } from 'vitest';
import { describeWith } from '../support/needs.js';
import { bootStock, findingsAddedBy, statusOf, stockTree } from '../support/stock-board.js';
import { sweep } from './sweep.js';

const pathOf = (board) => `arch/${/^tegra(132|210|186)/.test(board) ? 'arm64' : 'arm'}/boot/dts/nvidia/${board}.dts`;
const TK1 = 'tegra124-jetson-tk1';
const NANO = 'tegra210-p3450-0000';
const BLOCKS = /-(xusb|xudc|xusb-padctl|pcie)$/;

const APALIS = ['usb2-1 usb3-0 usb3-1', '2x2 2x1'];
const NYAN = ['usb2-2 usb3-0 usb3-1', ''];

/** The xHCI root port of each connector that can be host, and the speed and width of each PCIe link. */
const STOCK = {
  'tegra20-harmony': ['', '1x2 1x2'],
  'tegra20-tec': ['', '1x2'],
  'tegra20-trimslice': ['', '1x2'],
  'tegra30-beaver': ['', '1x2 1x2'],
  'tegra30-cardhu-a02': ['', '1x1'],
  'tegra30-cardhu-a04': ['', '1x1'],
  'tegra124-apalis-eval': APALIS,
  'tegra124-apalis-v1.2-eval': APALIS,
  [TK1]: ['usb2-1 usb3-0', '2x1 2x1'],
  'tegra124-nyan-big': NYAN,
  'tegra124-nyan-big-fhd': NYAN,
  'tegra124-nyan-blaze': NYAN,
  'tegra124-venice2': ['usb2-1 usb3-0 usb3-1', ''],
  'tegra210-p2371-2180': ['usb2-0 usb2-3 usb3-0 usb3-1', '2x4 2x1'],
  [NANO]: ['usb2-2 usb3-0', '2x4 2x1'],
  'tegra210-smaug': ['usb3-0', ''],
  'tegra186-p2771-0000': ['usb2-0 usb3-0', '2x4'],
  'tegra186-p3509-0000+p3636-0001': ['usb2-0 usb2-2 usb3-1', '2x2 2x1'],
};

const blocksOf = ({ devices }) =>
  devices.filter(({ compatible, status }) => status !== 'disabled' && compatible.some((name) => BLOCKS.test(name)));
const linksOf = ({ pci }, product) =>
  pci.flatMap((each) => (each.product === product ? `${each.link.gen}x${each.link.width}` : [])).join(' ');
const portsOf = (report) =>
  report.usb
    .filter(({ controller }) => blocksOf(report).some(({ path }) => path === controller))
    .map(({ port }) => port)
    .sort()
    .join(' ');
const seriousIn = (report) =>
  report.findings
    .filter(({ severity, node }) => severity !== 'note' && blocksOf(report).some(({ path }) => node.startsWith(path)))
    .map(({ id }) => id);

describeWith(['linux'], "USB and PCIe on NVIDIA's older boards", () => {
  it.each(Object.entries(STOCK))('work on %s, from source and from its blob', (name, [ports, links]) => {
    const tree = stockTree(pathOf(name));
    for (const board of [boot(tree), boot(readBlob(tree.toBlob()))]) {
      const report = board.report();
      expect(blocksOf(report).filter(({ status }) => status !== 'up')).toEqual([]);
      expect([portsOf(report), linksOf(report, 'root port'), linksOf(report, 'NVMe disk')]).toEqual([
        ports,
        links,
        links,
      ]);
      expect(seriousIn(report)).toEqual([]);

      const disks = nvmeNamespaces(board.kernel);
      expect(disks).toHaveLength(report.pci.length / 2);
      for (const disk of disks) {
        const block = Uint8Array.from({ length: disk.blockSize }, (_, at) => at * 7);
        disk.write(9, block);
        expect([disk.interrupt, disk.read(9, 1)]).toEqual(['msix', block]);
      }
    }
  });

  it('fail on tegra132-norrin, whose OTG port has no role switch, and work once it has one', () => {
    const board = pathOf('tegra132-norrin');
    expect(seriousIn(bootStock(board))).toEqual(['xusb-role-switch-missing']);
    const fixed = bootStock(board, '&{/padctl@7009f000/ports/usb2-0} { usb-role-switch; };');
    expect([portsOf(fixed), seriousIn(fixed)]).toEqual(['usb2-1 usb3-0 usb3-1', []]);
  });

  it.each(['tegra30-apalis-eval', 'tegra30-apalis-v1.1-eval'])('work on %s once its PMC has a core-supply', (name) => {
    expect(statusOf(bootStock(pathOf(name)), '/pcie@3000')).toBe('deferred');
    const fixed = bootStock(pathOf(name), '&{/pmc@7000e400} { core-supply = <&vdd2_reg>; };');
    expect([linksOf(fixed, 'NVMe disk'), seriousIn(fixed)]).toEqual(['1x4 1x1 1x1', []]);
  });

  // prettier-ignore
  it.each([
    ['xusb-role-switch-missing', TK1, '/padctl@7009f000/ports/usb2-0', 'mode = "otg";', '/usb@70090000', 'deferred'],
    ['wrong-interrupt', NANO, '/usb@70090000', 'interrupts = <GIC_SPI 39 4>, <GIC_SPI 49 4>;', '/usb@70090000', 'failed'],
    ['xusb-wrong-chip', NANO, '/usb@70090000', 'compatible = "nvidia,tegra186-xusb";', '/usb@70090000', 'failed'],
    ['xusb-port-without-lane', NANO, '/padctl@7009f000/pads/pcie/lanes/pcie-6', 'nvidia,function = "pcie-x1";', '/pcie@1003000', 'deferred'],
    ['pcie-tegra-lane-muxed-away', NANO, '/padctl@7009f000/pads/pcie/lanes/pcie-0', 'nvidia,function = "sata";', '/pcie@1003000', 'up'],
    ['pcie-tegra-lane-split', 'tegra186-p2771-0000', '/pcie@10003000/pci@2,0', 'nvidia,num-lanes = <1>;', '/pcie@10003000', 'up'],
    ['pcie-tegra-lane-split', 'tegra20-trimslice', '/pcie@80003000/pci@1,0', 'nvidia,num-lanes = <4>;', '/pcie@80003000', 'failed'],
  ])('find %s on %s, once', (id, board, node, body, victim, fate) => {
    const { report, added } = findingsAddedBy(pathOf(board), `&{${node}} { ${body} };`);
    expect(added.map((finding) => [finding.id, finding.node])).toEqual([[id, node]]);
    expect(added[0].location.file).toContain('carrier');
    expect(statusOf(report, victim)).toBe(fate);
  });

  it.each([
    [TK1, /xusb|pcie/],
    [NANO, /xusb|xudc|pcie/],
    ['tegra30-beaver', /pcie/],
    ['tegra186-p2771-0000', /pcie/],
  ])('blame the edited node on %s, whichever is switched, stripped or shifted', (board, compatible) => {
    const { edits, misses } = sweep(pathOf(board), compatible);
    expect(edits).toBeGreaterThan(40);
    expect(misses).toEqual([]);
  });
});
