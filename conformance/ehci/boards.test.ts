import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { usbConnectors } from '@sdk/usb/model';
import { expect, it } from 'vitest';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { bootStock, findingsAddedBy, statusOf, stockTree } from '../support/stock-board.js';

const ARM = 'arch/arm/boot/dts';
const pathOf = (board: string) =>
  `${ARM}/${board.startsWith('tegra') ? 'nvidia' : board.startsWith('exynos') ? 'samsung' : 'renesas'}/${board}.dts`;
const boardsLike = (vendor: string, pattern: RegExp) =>
  readdirSync(join(linuxTree, ARM, vendor)).flatMap((name) => (pattern.test(name) ? name.replace('.dts', '') : []));
const enabledLike = ({ devices }, pattern: RegExp) =>
  devices.filter(({ compatible, status }) => status !== 'disabled' && compatible.some((name) => pattern.test(name)));
const complaintsOf = ({ findings }) => findings.filter(({ severity }) => severity !== 'note');

describeWith(['linux'], 'USB 2 on the stock boards', () => {
  it('is up on every Tegra board, with a device on each host port that has its pad', () => {
    let ports = 0;
    for (const board of boardsLike('nvidia', /\.dts$/)) {
      const report = bootStock(pathOf(board));
      // Without its PMC, a board has no USB under Linux either.
      if (enabledLike(report, /-pmc$/)[0].status === 'failed') continue;
      const blocks = enabledLike(report, /^nvidia,tegra\d+-(ehci|udc|usb-phy)$/);
      expect(
        blocks.filter(({ status }) => status !== 'up'),
        board,
      ).toEqual([]);
      const givenAway = report.findings.filter(({ id }) => id === 'usb-pad-given-to-xusb').map(({ node }) => node);
      for (const { path } of enabledLike(report, /-ehci$/)) {
        const devices = report.usb.filter(({ controller }) => controller === path);
        expect(devices, `${board} ${path}`).toHaveLength(givenAway.includes(path) ? 0 : 1);
        ports += devices.length;
      }
      const errors = report.findings.filter(({ severity }) => severity === 'error');
      expect(
        errors.filter(({ node }) => blocks.some(({ path }) => path === node)),
        board,
      ).toEqual([]);
    }
    expect(ports).toBeGreaterThan(40);
  });

  it('is up on every Exynos4 board, with nothing else down', () => {
    const reports = boardsLike('samsung', /^exynos4.*\.dts$/).map((board) => bootStock(pathOf(board)));
    expect(reports.flatMap((report) => enabledLike(report, /usb2-phy$/)).map(({ status }) => status)).toEqual(
      Array(17).fill('up'),
    );
    // True of exynos4210-universal_c210, which gives two regulators one node name.
    expect(reports.flatMap(complaintsOf)).toMatchObject([{ id: 'merged-nodes', node: '/voltage-regulator' }]);
  });

  it('is up on every R-Car Gen2 and RZ/G1 board, and two of them have a conflict, once each', () => {
    const errors = [];
    for (const board of boardsLike('renesas', /^r8a77(9[014]|4[2-5])-.*\.dts$/)) {
      const report = bootStock(pathOf(board));
      const blocks = enabledLike(report, /rcar-gen2-usb-phy$|cpg-mssr$/);
      expect([...new Set(blocks.map(({ status }) => status))], board).toEqual(['up']);
      expect(report.devices.filter(({ status }) => status === 'failed' || status === 'deferred')).toEqual([]);
      if (!report.findings.some(({ severity }) => severity === 'error')) continue;
      errors.push(...complaintsOf(report).map(({ id, node }) => `${board} ${id} ${node}`));
    }
    expect(errors).toEqual([
      'r8a7790-lager usb-channel-conflict /soc/usb@ee000000',
      'r8a7791-porter usb-channel-conflict /soc/usb@e6590000',
    ]);
  });

  it("switches Trim-Slice's first port with the GPIO of its regulator", () => {
    const pins = new Set();
    const onSimulator = (sim) => sim.nets.observe((kind, net) => kind === 'pin' && pins.add(net));
    const { sim, kernel, report } = boot(stockTree(pathOf('tegra20-trimslice')), { onSimulator });
    const enable = [...pins].find(({ name }) => name.endsWith('.170'));
    const { vbus } = usbConnectors(sim)[0].wiring;
    expect(vbus).toBe(sim.nets.power('/regulator-vbus'));
    expect([vbus.value, report().usb.length]).toEqual([true, 3]);
    enable.drive(false);
    kernel.run(1e6);
    expect([vbus.value, report().usb.length]).toEqual([false, 2]);
  });
});

describeWith(['linux'], 'a mistake in USB 2', () => {
  it.each([
    [
      'tegra20-harmony',
      '&gpio { hog { gpio-hog; gpios = <169 0>; output-high; }; };',
      'gpio-conflict',
      '/usb-phy@c5004000',
    ],
    ['tegra20-harmony', '&phy2 { status = "disabled"; };', 'supplier-disabled', '/usb@c5004000'],
    ['tegra20-harmony', '&phy2 { /delete-property/ nvidia,phy-reset-gpio; };', 'resource-not-listed', '/usb@c5004000'],
    ['tegra20-harmony', '&phy1 { /delete-property/ nvidia,has-legacy-mode; };', 'utmi-legacy-mode', '/usb@c5000000'],
    ['tegra20-harmony', '&phy1 { reg = <0xc5000000 0x4000>, <0xc5008000 0x4000>; };', 'wrong-address'],
    ['tegra20-harmony', '&{/usb@c5008000} { phy_type = "ulpi"; };', 'usb-phy-mismatch', '/usb@c5008000'],
    ['tegra20-harmony', '&{/usb@c5008000} { nvidia,phy = <&phy1>; };', 'usb-phy-mismatch', '/usb@c5008000'],
    ['tegra20-harmony', '&{/usb@c5000000} { dr_mode = "peripheral"; };', 'dr-mode-ignored'],
    ['tegra30-cardhu-a04', '&phy3 { resets = <&tegra_car 59>; reset-names = "usb"; };', 'utmi-pad-reset-missing'],
    ['tegra30-cardhu-a04', '&phy3 { phy_type = "hsic"; };', 'usb-phy-bad-mode', '/usb@7d008000'],
    ['exynos4412-odroidu3', '&pmu_system_controller { reg = <0x10020000 0x400>; };', 'range-too-short'],
    ['exynos4210-origen', '&hsotg { phys = <&exynos_usbphy 4>; };', 'bad-specifier'],
    ['exynos4210-origen', '&hsotg { phys = <&exynos_usbphy 1>; };', 'usb-phy-mismatch'],
    [
      'exynos4210-origen',
      '&{/fixed-rate-clocks/xusbxti} { clock-frequency = <19200000>; };',
      'phy-reference-unsupported',
      '/soc/usb@12480000',
    ],
    ['exynos4412-odroidu3', '&exynos_usbphy { samsung,pmureg-phandle = <&sys_reg>; };', 'wrong-syscon'],
    ['exynos4412-odroidu3', '&exynos_usbphy { compatible = "samsung,exynos4210-usb2-phy"; };', 'usb-phy-dead'],
    ['exynos4412-odroidu3', '&pmu_system_controller { reg = <0x10024000 0x4000>; };', 'wrong-address'],
    ['r8a7790-stout', '&hsusb { status = "okay"; };', 'usb-channel-conflict'],
    ['r8a7742-iwg21d-q7', '&xhci { phys = <&usb2 0>; };', 'usb-channel-misrouted'],
    ['r8a7742-iwg21d-q7', '&usb2 { reg = <3>; };', 'usb-channel-unknown', '/soc/usb@e6590000'],
    ['r8a7742-iwg21d-q7', '&usbphy { clocks = <&cpg CPG_MOD 703>; };', 'wrong-clock'],
  ])('on %s, %s, is one finding: %s', (board, edit, id, victim?) => {
    const { report, added } = findingsAddedBy(pathOf(board), edit);
    expect(added.map((finding) => finding.id)).toEqual([id]);
    expect(added[0].fix).toBeTruthy();
    if (victim) expect(['failed', 'deferred']).toContain(statusOf(report, victim));
  });

  it('is to leave the pads with an XUSB controller that is disabled', () => {
    const { added } = findingsAddedBy(pathOf('tegra124-jetson-tk1'), '&{/usb@70090000} { status = "disabled"; };');
    expect(added).toMatchObject([{ severity: 'error', node: '/usb@70090000' }]);
    expect(added[0].affects).toEqual(expect.arrayContaining(['/usb@7d004000', '/usb@7d008000']));
  });

  it('is to mux a pad away for nobody', () => {
    const edit = `&{/usb@70090000} { phys = <&{/padctl@7009f000/pads/usb2/lanes/usb2-2}>; phy-names = "usb2-2"; };
      &{/padctl@7009f000/ports/usb2-1} { status = "disabled"; };`;
    const { added } = findingsAddedBy(pathOf('tegra124-jetson-tk1'), edit);
    expect(added.filter(({ affects }) => affects.includes('/usb@7d004000'))).toMatchObject([
      { id: 'usb-pad-muxed-away' },
    ]);
  });

  it('that misses the PHY by its unit address takes the controller down', () => {
    const edit = '&phy2 { status = "disabled"; }; / { usb-phy@c5004400 { status = "okay"; }; };';
    const { report, added } = findingsAddedBy(pathOf('tegra20-harmony'), edit);
    expect(added.map(({ id }) => id)).toContain('stray-override');
    expect(report.devices.find(({ path }) => path === '/usb@c5004000')).toMatchObject({ errno: 'ENODEV' });
  });

  it('is to enable EHCI on Tegra210, whose reference clock Linux has no timing for', () => {
    const edit = '&{/usb@7d004000} { status = "okay"; }; &phy2 { status = "okay"; };';
    const { report, added } = findingsAddedBy('arch/arm64/boot/dts/nvidia/tegra210-p2371-0000.dts', edit);
    expect(added.map(({ id }) => id)).toEqual(['phy-reference-unsupported']);
    expect(statusOf(report, '/usb@7d004000')).toBe('failed');
  });
});
