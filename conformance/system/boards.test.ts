import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { describe, expect, it } from 'vitest';
import { hasLinux, linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { bootStock, findingsAddedBy, statusOf, stockTree } from '../support/stock-board.js';

const [ARM, ARM64] = ['arch/arm/boot/dts/nvidia', 'arch/arm64/boot/dts/nvidia'];
const boards = (hasLinux() ? [ARM, ARM64] : []).flatMap((folder) =>
  readdirSync(join(linuxTree, folder)).flatMap((name) => (name.endsWith('.dts') ? `${folder}/${name}` : [])),
);
const SYSTEM = /^nvidia,tegra\d+-(ictlr|car|mc|mc-gart|smmu)$|^nvidia,tegra(20|30|114|124|210)-pmc$/;

const HARMONY = `${ARM}/tegra20-harmony.dts`;
const TK1 = `${ARM}/tegra124-jetson-tk1.dts`;
const NANO = `${ARM64}/tegra210-p3450-0000.dts`;
const TX2 = `${ARM64}/tegra186-p2771-0000.dts`;
const XAVIER = `${ARM64}/tegra194-p2972-0000.dts`;
const ORIN = `${ARM64}/tegra234-p3737-0000+p3701-0000.dts`;

describeWith(['linux'], 'the system controllers', () => {
  it.each(boards)('are up on %s', (board) => {
    const { devices, findings } = bootStock(board);
    const system = devices.filter(
      ({ compatible, status }) => status !== 'disabled' && compatible.some((one) => SYSTEM.test(one)),
    );
    const ours = findings.filter(
      ({ id, node }) => /^(iommu|dma|memory-client)-/.test(id) || system.some(({ path }) => node.startsWith(path)),
    );
    // True by the source: tegra_pmc_core_pd_add() needs the "core" regulator, which these boards do not give.
    const lacksCoreSupply = board.includes('tegra30-apalis');
    expect(system.length).toBeGreaterThan(1);
    expect(ours.map(({ id }) => id)).toEqual(lacksCoreSupply ? ['pmc-core-supply-missing'] : []);
    expect(system.filter(({ status }) => status !== 'up').map(({ path }) => path)).toEqual(
      lacksCoreSupply ? ['/pmc@7000e400'] : [],
    );
  });

  describe('name one mistake once', () => {
    it.each([
      [
        TK1,
        '&pmic { interrupts = <GIC_SPI 86 IRQ_TYPE_LEVEL_LOW>; };',
        'interrupt-trigger-unsupported',
        '/i2c@7000d000/pmic@40',
        'failed',
      ],
      [TK1, '&{/serial@70006300} { clocks = <&tegra_car 66>; };', 'bad-specifier', '/serial@70006300', 'failed'],
      [HARMONY, '&tegra_pmc { /delete-property/ core-supply; };', 'pmc-core-supply-missing', '/pmc@7000e400', 'failed'],
      [NANO, '&mc { status = "disabled"; };', 'supplier-disabled', '/memory-controller@70019000', 'disabled'],
      [
        NANO,
        '&pd_venc { resets = <&tegra_car 20>, <&mc TEGRA210_MC_RESET_VI>; };',
        'hot-reset-after-module-reset',
        '/pmc@7000e400/powergates/venc',
        undefined,
      ],
      [TX2, '&{/usb@3530000} { /delete-property/ iommus; };', 'iommu-stream-missing', '/usb@3530000', 'failed'],
      [TX2, '&{/pcie@10003000} { /delete-property/ iommu-map; };', 'iommu-stream-missing', '/pcie@10003000', 'up'],
      [
        XAVIER,
        '&{/bus@0/pcie@141a0000} { /delete-property/ iommu-map; };',
        'iommu-stream-missing',
        '/bus@0/pcie@141a0000',
        'up',
      ],
      [XAVIER, '&mc { status = "disabled"; };', 'supplier-disabled', '/bus@0/memory-controller@2c00000', 'disabled'],
      [
        ORIN,
        '&{/bus@0/usb@3610000} { iommus = <&smmu_niso0 TEGRA234_SID_XUSB_HOST>; };',
        'iommu-wrong-smmu',
        '/bus@0/usb@3610000',
        'up',
      ],
      [
        ORIN,
        '&{/bus@0/usb@3550000} { iommus = <&smmu_niso1 TEGRA234_SID_XUSB_HOST>; };',
        'iommu-wrong-stream',
        '/bus@0/usb@3550000',
        'up',
      ],
    ])('%s: %s', (board, edit, id, node, status) => {
      const { report, added } = findingsAddedBy(board, edit);
      expect(added.map((finding) => [finding.id, finding.node])).toEqual([[id, node]]);
      expect(statusOf(report, node)).toBe(status);
    });
  });

  it.each([TX2, XAVIER, ORIN])('pass every PCIe controller that %s could enable', (board) => {
    const hosts = bootStock(board).devices.filter(({ path }) => /\/pcie@[0-9a-f]+$/.test(path));
    const idsAfter = (edit: string) =>
      bootStock(board, hosts.map(({ path }) => `&{${path}} { status = "okay"; ${edit} };`).join('\n'))
        .findings.map(({ id }) => id)
        .filter((id) => id.startsWith('iommu-'));
    expect(idsAfter('')).toEqual([]);
    expect(idsAfter('/delete-property/ iommu-map;')).toEqual(hosts.map(() => 'iommu-stream-missing'));
  });

  it.each([TX2, XAVIER, ORIN])('let the cards of %s do DMA only with their iommu-map', (board) => {
    const hosts = bootStock(board).pci.map(({ controller }) => controller);
    const blocked = (edit: string) =>
      boot(stockTree(board, edit)).sim.blocks.filter(({ findings }) => findings.some(({ id }) => id === 'dma-blocked'));
    expect(blocked('')).toEqual([]);
    expect(blocked(`&{${hosts.at(-1)}} { /delete-property/ iommu-map; /delete-property/ iommus; };`)).toHaveLength(1);
  });

  it('let USB work with the SMMU disabled', () => {
    const { report, added } = findingsAddedBy(TX2, '&smmu { status = "disabled"; };');
    expect(added).toEqual([]);
    expect(report.usb).toEqual(bootStock(TX2).usb);
  });
});
