import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { CompileCache, readBlob } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { afterAll, expect, it } from 'vitest';
import { linuxIncludes, linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';

const TX2 = 'tegra186-p2771-0000';
const XAVIER = 'tegra194-p2972-0000';
const ORIN = 'tegra234-p3737-0000+p3701-0000';
const ORIN_NANO = 'tegra234-p3768-0000+p3767-0005';

/** The root port of each connector that can be host: its SuperSpeed port, where it has one. */
const STOCK = {
  [TX2]: ['usb2-0', 'usb3-0'],
  'tegra186-p3509-0000+p3636-0001': ['usb2-0', 'usb2-2', 'usb3-1'],
  [XAVIER]: ['usb3-0', 'usb3-2', 'usb3-3'],
  'tegra194-p3509-0000+p3668-0000': ['usb2-2', 'usb3-2'],
  'tegra194-p3509-0000+p3668-0001': ['usb2-2', 'usb3-2'],
  [ORIN]: ['usb2-2', 'usb3-0', 'usb3-1', 'usb3-2'],
  'tegra234-p3740-0002+p3701-0008': ['usb2-3', 'usb3-0', 'usb3-1', 'usb3-2'],
  'tegra234-p3768-0000+p3767-0000': ['usb2-2', 'usb3-0', 'usb3-1'],
  [ORIN_NANO]: ['usb2-2', 'usb3-0', 'usb3-1'],
  'tegra234-sim-vdk': [],
};

const isXusb = ({ compatible }) => /-(xusb|xudc|xusb-padctl)$/.test(compatible[0] ?? '');
const keyOf = ({ id, node, property }) => `${id} ${node} ${property}`;
const serious = ({ findings }) => findings.filter(({ severity }) => severity !== 'note');

describeWith(['linux'], "USB on NVIDIA's boards", () => {
  const scratch = mkdtempSync(join(tmpdir(), 'xusb-'));
  afterAll(() => rmSync(scratch, { recursive: true }));
  const cache = new CompileCache();
  let written = 0;

  function treeOf(board: string, edit = '') {
    const file = join(scratch, `carrier-${written++}.dts`);
    writeFileSync(file, `#include "arch/arm64/boot/dts/nvidia/${board}.dts"\n${edit}`);
    return loadTree(file, { includePaths: [linuxTree, linuxIncludes], cache });
  }

  const stockFindings = new Map();
  function afterEdit(board: string, edit: string) {
    if (!stockFindings.has(board)) stockFindings.set(board, serious(boot(treeOf(board)).report()).map(keyOf));
    const report = boot(treeOf(board, edit)).report();
    return { report, added: serious(report).filter((finding) => !stockFindings.get(board).includes(keyOf(finding))) };
  }

  it.each(Object.entries(STOCK))('works on %s, from source and from its blob', (board, ports) => {
    const tree = treeOf(board);
    for (const report of [boot(tree).report(), boot(readBlob(tree.toBlob())).report()]) {
      const blocks = report.devices.filter(isXusb);
      expect(blocks.map(({ status }) => status)).toEqual(Array(3).fill(ports.length > 0 ? 'up' : 'disabled'));
      expect(report.usb.map(({ port }) => port).sort()).toEqual(ports);
      expect(serious(report).filter(({ node }) => blocks.some(({ path }) => node.startsWith(path)))).toEqual([]);
    }
  });

  const padctl = (path: string, body: string) => `&{/bus@0/padctl@3520000/${path}} { ${body} };`;
  const host = (body: string) => `&{/bus@0/usb@3610000} { ${body} };`;
  const OFF = 'status = "disabled";';
  const irqs = (...lines: number[]) => `interrupts = ${lines.map((line) => `<GIC_SPI ${line} 4>`).join(', ')};`;

  // prettier-ignore
  it.each([
    ['xusb-companion-disabled', ORIN_NANO, padctl('pads/usb2/lanes/usb2-1', OFF) + padctl('ports/usb2-1', OFF), 'failed'],
    ['xusb-port-without-lane', ORIN, padctl('pads/usb3/lanes/usb3-2', OFF), 'deferred'],
    ['xusb-lane-not-in-phys', ORIN_NANO, padctl('pads/usb3/lanes/usb3-2', 'status = "okay";') + padctl('ports/usb3-2', 'status = "okay"; nvidia,usb2-companion = <2>;'), 'up'],
    ['supplier-disabled', TX2, `&vdd_usb1 { gpio = <&exp1 0 GPIO_ACTIVE_HIGH>; }; &exp1 { ${OFF} };`, 'deferred'],
    ['xusb-vbus-misplaced', TX2, '&{/padctl@3520000/ports/usb2-1} { /delete-property/ vbus-supply; }; &{/usb@3530000} { vbus-supply = <&vdd_usb1>; };', 'up'],
    ['xusb-vbus-missing', TX2, '&{/padctl@3520000/ports/usb2-0} { /delete-property/ vbus-supply; };', 'up'],
    ['xusb-vbus-missing', XAVIER, padctl('ports/usb2-3', '/delete-property/ vbus-supply;'), 'up'],
    ['xusb-lane-not-in-phys', ORIN_NANO, padctl('ports/usb2-1', 'mode = "peripheral"; usb-role-switch;'), 'up'],
    ['xusb-device-on-host-port', ORIN_NANO, padctl('ports/usb2-0', 'mode = "host";'), 'up'],
    ['xusb-companion-shared', ORIN_NANO, padctl('ports/usb3-0', 'nvidia,usb2-companion = <0>;'), 'up'],
    ['xusb-companion-role', TX2, '&{/padctl@3520000/ports/usb3-0} { nvidia,usb2-companion = <0>; };', 'up'],
    ['xusb-wrong-chip', ORIN, host('compatible = "nvidia,tegra194-xusb";'), 'failed'],
    ['xusb-wrong-chip', XAVIER, host('compatible = "nvidia,tegra186-xusb";'), 'failed'],
    ['xusb-wrong-chip', ORIN, '&xusb_padctl { compatible = "nvidia,tegra186-xusb-padctl"; };', 'failed'],
    ['wrong-interrupt', ORIN, host(irqs(162, 164)), 'up'],
    ['wrong-interrupt', ORIN, host(irqs(163, 165)), 'up'],
    ['wrong-interrupt', ORIN, host(irqs(163, 167)), 'failed'],
    ['wrong-interrupt', ORIN, host(irqs(164, 163)), 'up'],
    ['wrong-reset', ORIN, '&xusb_padctl { resets = <&bpmp 113>; };', 'failed'],
    ['wrong-clock', XAVIER, padctl('pads/usb2', 'clocks = <&bpmp TEGRA194_CLK_HSIC_TRK>;'), 'up'],
    ['wrong-power-domain', ORIN, host('power-domains = <&bpmp TEGRA234_POWER_DOMAIN_XUSBB>, <&bpmp TEGRA234_POWER_DOMAIN_XUSBA>;'), 'failed'],
    ['wrong-address', ORIN, '&xusb_padctl { reg = <0 0x03500000 0 0x20000>, <0 0x03540000 0 0x10000>; };', 'failed'],
  ])('finds %s on %s, once', (id, board, edit, fate) => {
    const { report, added } = afterEdit(board, edit);
    expect(added.map((finding) => finding.id)).toEqual([id]);
    expect(added[0].location.file).toContain('carrier');
    expect(report.devices.find(({ compatible }) => compatible[0]?.endsWith('-xusb')).status).toBe(fate);
  });

  it.each([
    [
      'pad controller',
      '&xusb_padctl { compatible = "nvidia,tegra19x-xusb-padctl"; };',
      ['assumed', 'assumed', 'assumed'],
    ],
    ['host controller', host('compatible = "nvidia,tegra194-xhci";'), ['up', 'up', 'assumed']],
  ])("assumes the %s of NVIDIA's own kernel, without an error, in a tree for that kernel only", (_, edit, fates) => {
    expect(afterEdit(XAVIER, edit).added).toMatchObject([{ id: 'wrong-compatible', severity: 'error' }]);

    const { report, added } = afterEdit(XAVIER, `/ { nvidia,dtsfilename = "carrier.dts"; };\n${edit}`);
    const blocks = report.devices.filter(({ path }) => /(padctl@3520000|usb@3550000|usb@3610000)$/.test(path));
    expect(blocks.map(({ status }) => status)).toEqual(fates);
    expect(added).toEqual([]);
  });

  it.each([TX2, XAVIER, ORIN_NANO])('blames the edited node on %s, whichever is switched or stripped', (board) => {
    const edits = [];
    for (const block of [...treeOf(board).nodes()].filter(isXusb)) {
      const visit = (node) => {
        edits.push([node, `status = "${node.enabled ? 'disabled' : 'okay'}";`]);
        if (!node.enabled) return;
        for (const { name } of node.properties)
          if (!['phandle', 'compatible'].includes(name)) edits.push([node, `/delete-property/ ${name};`]);
        node.children.forEach(visit);
      };
      visit(block);
    }

    const misses = edits.flatMap(([{ path }, body]) => {
      const { report, added } = afterEdit(board, `&{${path}} { ${body} };`);
      const isHurt =
        report.usb.length < STOCK[board].length ||
        report.devices.some((each) => isXusb(each) && /failed|deferred/.test(each.status));
      const isBlamed = added.some(({ node, related }) => node === path || related.some((other) => other.node === path));
      // A list that cannot be read is also remarked on by the board, for each controller that has it.
      const count = added.filter(({ id }) => id !== 'malformed-property').length;
      return count > 1 || (isHurt && !isBlamed) ? [`${path} ${body} -> ${added.map(keyOf).join(', ')}`] : [];
    });
    expect(edits.length).toBeGreaterThan(80);
    expect(misses).toEqual([]);
  });
});
