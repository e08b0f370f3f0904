import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { nvmeNamespaces, pciFunctions } from '@sdk/pci';
import { expect, it, onTestFinished } from 'vitest';
import { bringup } from '../support/bringup.js';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { bootStock, findingsAddedBy, statusOf, stockTree } from '../support/stock-board.js';

const FOLDER = 'arch/arm64/boot/dts/nvidia';
const NANO = `${FOLDER}/tegra234-p3768-0000+p3767-0005.dts`;
const XAVIER = `${FOLDER}/tegra194-p2972-0000.dts`;
const C4 = '/bus@0/pcie@14160000';

/** The width that a x4 disk gets behind each controller, by PCI domain, from the lanes in each board's source. */
const WIDTHS = {
  'tegra194-p2972-0000.dts': { 0: 4, 1: 1, 3: 1, 5: 4 },
  'tegra194-p3509-0000+p3668-0000.dts': { 4: 1, 5: 4 },
  'tegra194-p3509-0000+p3668-0001.dts': { 4: 1, 5: 4 },
  'tegra234-p3737-0000+p3701-0000.dts': { 1: 1, 4: 4, 5: 4 },
  'tegra234-p3740-0002+p3701-0008.dts': { 1: 1, 4: 4, 5: 4, 7: 2, 10: 2 },
  'tegra234-p3768-0000+p3767-0000.dts': { 1: 1, 4: 4, 7: 2, 8: 2 },
  'tegra234-p3768-0000+p3767-0005.dts': { 1: 1, 4: 4, 7: 2, 8: 2 },
  'tegra234-sim-vdk.dts': {},
};

const isAboutPcie = ({ node, severity }) => severity !== 'note' && /pcie|phy@3[ef]/.test(node);

describeWith(['linux'], 'PCIe on the stock Tegra194 and Tegra234 boards', () => {
  it('lists a root port and a disk for every enabled controller, with nothing wrong', () => {
    const boards = readdirSync(join(linuxTree, FOLDER)).filter((name) => /^tegra(194|234)-.*\.dts$/.test(name));
    expect(boards).toEqual(Object.keys(WIDTHS));
    for (const [board, widths] of Object.entries(WIDTHS)) {
      const { pci, findings } = bootStock(`${FOLDER}/${board}`);
      const listed = pci.map(({ address, product, link }) => [parseInt(address, 16), product, link.gen, link.width]);
      const expected = Object.entries(widths).flatMap(([domain, width]) =>
        ['root port', 'NVMe disk'].map((product) => [Number(domain), product, 4, width]),
      );
      expect(listed, board).toEqual(expected);
      expect(findings.filter(isAboutPcie), board).toEqual([]);
    }
  });

  it.each([
    ['', 4],
    ['max-link-speed = <1>;', 1],
  ])('reads back a block from the Orin Nano\'s x4 disk with "%s", at Gen %i, by message', (edit, gen) => {
    let messages = 0;
    const board = boot(stockTree(NANO, `&{${C4}} { ${edit} };`));
    board.sim
      .block('pcie-c4')
      .interrupt('msi')
      .onChange((level) => (messages += Number(level)));
    expect(board.report().pci).toContainEqual(
      expect.objectContaining({ controller: C4, product: 'NVMe disk', link: { gen, width: 4 } }),
    );
    const disk = nvmeNamespaces(board.kernel).find(({ device }) => device.name === '0004:01:00.0');
    const block = Uint8Array.from({ length: 512 }, (_, at) => at * 3);
    disk.write(1234, block);
    expect([disk.read(1234, 1), messages]).toEqual([block, 2]);
  });

  it.each([XAVIER, NANO])("agrees with every controller's node in the chip of %s, in each mode", (board) => {
    const nodes = stockTree(board)
      .nodes()
      .filter(({ compatible }) => /-pcie(-ep)?$/.test(compatible[0] ?? ''));
    const allOff = nodes.map(({ path }) => `&{${path}} { status = "disabled"; };`).join('\n');
    for (const node of nodes) {
      const id = node.cells('nvidia,bpmp')[1];
      const isEndpoint = node.baseName === 'pcie-ep';
      const rail = board === NANO ? 'vdd_1v8_ao' : 'vdd_1v8ao';
      const edit = `${allOff} &{${node.path}} { status = "okay"; vddio-pex-ctl-supply = <&${rail}>;
        phys = <&p2u_${id < 5 ? 'hsio' : id < 7 ? 'nvhs' : 'gbe'}_4>; phy-names = "p2u-0";
        ${isEndpoint ? 'reset-gpios = <&gpio 2 1>;' : ''} };`;
      const report = bootStock(board, edit);
      const outcome = [statusOf(report, node.path), report.pci.length, report.findings.filter(isAboutPcie)];
      expect(outcome, node.path).toEqual(['up', isEndpoint ? 0 : 2, []]);
    }
  });

  it('advises nvidia,update-fc-fixup on Tegra194 for the links that the binding lists', () => {
    const advised = (edit) =>
      bootStock(XAVIER, edit)
        .findings.filter(({ id }) => id === 'pcie-flow-control-advice')
        .map(({ message }) => /C\d/.exec(message)[0])
        .sort();
    expect(advised('')).toEqual(['C1', 'C3']);
    const edit = `&{/bus@0/pcie@14100000} { max-link-speed = <1>; }; &{/bus@0/pcie@14140000} { max-link-speed = <2>; };
      &{/bus@0/pcie@14180000} { num-lanes = <2>; max-link-speed = <1>; };
      &{/bus@0/pcie@141a0000} { num-lanes = <1>; nvidia,update-fc-fixup; };`;
    expect(advised(edit)).toEqual(['C0', 'C3']);
  });

  it.each([
    [
      'a window inside that of another controller',
      NANO,
      `&{/bus@0/pcie@14140000} { status = "okay"; vddio-pex-ctl-supply = <&vdd_1v8_ao>;
        phys = <&p2u_hsio_2>; phy-names = "p2u-0";
        ranges = <0x43000000 0x21 0 0x21 0 0 0x28000000>, <0x02000000 0 0x40000000 0x21 0xe8000000 0 0x08000000>; };`,
      'range-conflict /bus@0/pcie@14140000 ranges',
    ],
    [
      'PHYs named by lane number',
      NANO,
      `&{${C4}} { phy-names = "p2u-4", "p2u-5", "p2u-6", "p2u-7"; };`,
      `pcie-phy-names ${C4} phy-names`,
    ],
    [
      'a second use of a domain',
      NANO,
      '&{/bus@0/pcie@14100000} { linux,pci-domain = <4>; };',
      'pci-domain-conflict /bus@0/pcie@14100000 linux,pci-domain',
    ],
    [
      "another controller's lane",
      NANO,
      '&{/bus@0/pcie@14100000} { phys = <&p2u_hsio_4>; };',
      'pcie-lane-shared /bus@0/pcie@14100000 phys',
    ],
    [
      'a generic compatible',
      XAVIER,
      '&{/bus@0/pcie@14100000} { compatible = "nvidia,tegra194-pcie", "snps,dw-pcie"; };',
      'pcie-generic-compatible /bus@0/pcie@14100000 compatible',
    ],
    [
      'C5 without its pin state',
      XAVIER,
      '&{/bus@0/pcie@141a0000} { /delete-property/ pinctrl-0; /delete-property/ pinctrl-names; };',
      'pcie-pin-state-missing /bus@0/pcie@141a0000 pinctrl-0',
    ],
  ])('finds %s, once', (_, board, edit, expected) => {
    const { added } = findingsAddedBy(board, edit);
    expect(added.map(({ id, node, property }) => `${id} ${node} ${property}`)).toEqual([expected]);
  });
});

describeWith(['linux'], 'a probe that fails', () => {
  it("is ENOMEM for an endpoint's addr_space under one page, with a fix that gives it the aperture", () => {
    const path = '/bus@0/pcie-ep@141a0000';
    const { report, raised } = boot(
      stockTree(
        XAVIER,
        `&{/bus@0/pcie@141a0000} { status = "disabled"; }; &{${path}} { status = "okay";
          reg = <0 0x141a0000 0 0x20000 0 0x3a040000 0 0x40000 0 0x3a080000 0 0x40000 0x1c 0 0 0x1000>; };`,
      ),
    ).diagnose();
    expect(report.devices.find((device) => device.path === path).errno).toBe('ENOMEM');
    const { candidates } = [...raised.values()].find(({ id }) => id === 'pcie-address-space-small');
    expect(candidates).toMatchObject([[{ property: 'reg', cell: 14, cells: [4, 0] }]]);
  });

  it.each([
    ['reg-names = "pads", "afi";', 'EADDRNOTAVAIL'],
    ['/delete-property/ power-domains;', 'EINVAL'],
    ['pci@1,0 { nvidia,num-lanes; };', 'EOVERFLOW'],
    ['reg = <0 0x10003000 0 0 0 0x10003800 0 0x800 0 0x40000000 0 0x1000>;', 'EBUSY'],
    ['pci@1,0 { assigned-addresses = <0x82000800 0 0x10000000 0 0>; };', 'EBUSY'],
    ['pci@1,0 { assigned-addresses = <0x82000800 0 0x10000000 0 0x2001>; };', 'EBUSY'],
    ['pci@1,0 { assigned-addresses = <0x82000800 0 0x10000000 0 0x1001>; };', undefined],
  ])('on Tegra186 with %s is %s', (body, errno) => {
    const { devices } = bootStock(`${FOLDER}/tegra186-p2771-0000.dts`, `&{/pcie@10003000} { ${body} };`);
    expect(devices.find(({ path }) => path === '/pcie@10003000').errno).toBe(errno);
  });
});

describeWith(['linux', 'lspci'], 'lspci on what --lspci writes', () => {
  it.each([NANO, XAVIER])('shows the devices, BARs and links of %s', (board) => {
    const folder = mkdtempSync(join(tmpdir(), 'lspci-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const dump = join(folder, 'dump');
    const { pci } = JSON.parse(bringup(['boot', join(linuxTree, board), '--json', '--lspci', dump]).stdout);
    const text = execFileSync('lspci', ['-F', dump, '-D', '-n', '-vv'], { encoding: 'utf8', stdio: 'pipe' });
    const entries = text.trim().split('\n\n');
    expect(readFileSync(dump, 'utf8')).toContain('\nff0: ');

    const decoded = entries.map((entry) => {
      const [, address, vendor, device] = /^(\S+) \w+: (\w+):(\w+)/.exec(entry);
      const [, rate, width] = /LnkSta:\s+Speed ([\d.]+)GT\/s[^,]*, Width x(\d+)/.exec(entry);
      const link = { gen: ['2.5', '5', '8', '16'].indexOf(rate) + 1, width: Number(width) };
      return { address, vendorId: parseInt(vendor, 16), deviceId: parseInt(device, 16), link };
    });
    expect(decoded).toHaveLength(8);
    expect(pci).toMatchObject(decoded);

    const regions = entries.map((entry) => [...entry.matchAll(/Region (\d): Memory at (\w+) \((\d+)-bit/g)]);
    expect(
      regions.map((bars) => bars.map(([, index, at, bits]) => [Number(index), parseInt(at, 16), bits === '64'])),
    ).toEqual(
      pciFunctions(boot(stockTree(board)).kernel).map(({ bars }) =>
        bars.map(({ index, place, wide }) => [index, place.busAddress, wide]),
      ),
    );
    const [port, disk] = entries;
    expect(port).toMatch(/Root Port[^]*DLActive\+[^]*L1 PM Substates/);
    expect(port).toContain('Memory behind bridge: 40000000-400fffff');
    expect(disk).toMatch(/BusMaster\+[^]*Region 0: Memory at 40000000[^]*MSI-X: Enable\+ Count=4/);
  });
});
