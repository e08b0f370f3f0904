import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { boot } from '@sdk/board';
import { leftAfterShutdown, verdictsOf } from '@sdk/tests/lifecycle';
import { readBlob } from '@sdk/dt';
import { describe, expect, it } from 'vitest';
import { hasLinux, linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { bootStock, findingsAddedBy, statusOf, stockTree } from '../support/stock-board.js';

const FOLDER = 'arch/arm64/boot/dts/nvidia';
const boards = (hasLinux() ? readdirSync(join(linuxTree, FOLDER)) : []).filter((name) =>
  /^tegra(186|194|234)-.*\.dts$/.test(name),
);
const usbNodes = (tree) =>
  tree.nodes().filter((node) => node.enabled && node.compatible.some((name) => /-(xusb|xusb-padctl|xudc)$/.test(name)));

describeWith(['linux'], 'the stock Tegra186, Tegra194 and Tegra234 boards', () => {
  it('are ten', () => expect(boards).toHaveLength(10));

  describe.each(boards)('%s', (name) => {
    it('boots to working USB, with no error, from source and from its blob alike', () => {
      const tree = stockTree(`${FOLDER}/${name}`);
      const board = boot(tree);
      const report = board.report();
      expect(report.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
      for (const { path, compatible } of usbNodes(tree)) {
        expect(statusOf(report, path), path).toBe('up');
        if (compatible[0].endsWith('-xusb')) expect(report.usb.map(({ controller }) => controller)).toContain(path);
      }
      expect(verdictsOf(boot(readBlob(tree.toBlob())).report())).toEqual(verdictsOf(report));
      expect(leftAfterShutdown(board)).toEqual([]);
    });
  });
});

/** Each way to get one address, interrupt, clock, reset or power domain of a node wrong. */
function* typos(node) {
  const sizes = {
    reg: [4, 1, 0x800000],
    interrupts: [3, 1, 60],
    clocks: [2, 1, 1],
    resets: [2, 1, 1],
    'power-domains': [2, 1, 3],
  };
  for (const [property, [stride, position, shift]] of Object.entries(sizes)) {
    const cells = node.cells(property) ?? [];
    for (let at = position; at < cells.length; at += stride) {
      const wrong = cells.with(at, cells[at] + shift);
      yield {
        node,
        property,
        entry: (at - position) / stride,
        edit: `&{${node.path}} { ${property} = <${wrong.join(' ')}>; };`,
      };
    }
  }
}

describeWith(['linux'], 'one wrong value in a USB block', () => {
  const samples = ['tegra186-p2771-0000', 'tegra194-p2972-0000', 'tegra234-p3737-0000+p3701-0000'];
  // xhci-tegra.c asks for these on every chip, but uses them only with scale_ss_clock, which Tegra124 alone sets.
  const unusedClocks = ['xusb_ss_src', 'pll_u_480m', 'clk_m'];
  const isUnused = ({ node, property, entry }) =>
    node.compatible.some((name) => name.endsWith('-xusb')) &&
    property === 'clocks' &&
    unusedClocks.includes(node.strings('clock-names')[entry]);

  it.each(samples)('is one error, at that property, on %s, or a warning for an unused clock', (name) => {
    const board = `${FOLDER}/${name}.dts`;
    const padctl = usbNodes(stockTree(board)).find(({ compatible }) => compatible[0].endsWith('padctl'));
    const cases = [...usbNodes(stockTree(board)), padctl.child('pads').child('usb2')].flatMap((node) => [
      ...typos(node),
    ]);
    expect(cases.length).toBeGreaterThan(20);
    expect(cases.filter(isUnused)).toHaveLength(unusedClocks.length);
    for (const typo of cases) {
      const { node, property, edit } = typo;
      const { report, added } = findingsAddedBy(board, edit);
      const verdict = isUnused(typo) ? { id: 'wrong-unused-clock', severity: 'warning' } : { severity: 'error' };
      expect(added, edit).toMatchObject([{ ...verdict, node: node.path, property, location: { line: 2 } }]);
      if (isUnused(typo)) expect(statusOf(report, node.path), edit).toBe('up');
    }
  });

  it.each([
    ['the host address', '/bus@0/usb@3610000', 'reg', 0],
    ['the host interrupt', '/bus@0/usb@3610000', 'interrupts', 0],
    ['the host clock', '/bus@0/usb@3610000', 'clocks', 0],
    ['the host power domain', '/bus@0/usb@3610000', 'power-domains', 0],
    ["the pad controller's address", '/bus@0/padctl@3520000', 'reg', 0],
    ["the pad controller's reset", '/bus@0/padctl@3520000', 'resets', 0],
  ])('in %s leaves no USB device', (_what, path, property, entry) => {
    const board = `${FOLDER}/${samples[2]}.dts`;
    const { edit } = [...typos(stockTree(board).find(path))].find(
      (typo) => typo.property === property && typo.entry === entry,
    );
    expect(bootStock(board).usb).not.toEqual([]);
    expect(bootStock(board, edit).usb).toEqual([]);
  });
});
