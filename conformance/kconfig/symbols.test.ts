// The symbols and firmware files that drivers and parts declare, against Linux's own source.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { checkConfig } from '@sdk/kconfig';
import { beforeAll, expect, it } from 'vitest';
import { BUILT_INS } from '../../packages/board/src/built-ins/all.js';
import { storageDriver } from '../../packages/usb/src/index.js';
import { linuxTree } from '../support/linux.js';
import { describeWith } from '../support/needs.js';
import { bootStock, stockBoards } from '../support/stock-board.js';

const FOLDERS = ['drivers', 'arch/arm/mach-exynos', 'arch/arm/mach-imx', 'arch/arm64'];
const grep = (...args) => {
  try {
    return execFileSync('grep', args, { cwd: linuxTree, encoding: 'utf8', maxBuffer: 1 << 26 })
      .trim()
      .split('\n');
  } catch {
    return [];
  }
};

const chips = BUILT_INS.flatMap(({ chips = [] }) => chips);
const drivers = [...new Set(chips.flatMap(({ subsystems }) => subsystems.flatMap(({ drivers }) => drivers)))];
const parts = BUILT_INS.flatMap(({ parts = [] }) => parts).filter(({ kconfig }) => kconfig);
const kconfigOf = ({ kconfig }, compatible) =>
  typeof kconfig === 'function' ? kconfig({ compatible: [compatible] }) : kconfig;
const declared = drivers.flatMap((driver) => driver.compatible.map((name) => ({ name, ...kconfigOf(driver, name) })));
const namesIn = (symbols = []) => symbols.map((symbol) => symbol.split('|')[0]);

describeWith(['linux'], 'declared Kconfig symbols', () => {
  let makefiles;
  beforeAll(() => {
    makefiles = grep('-rE', '--include=Makefile', '^obj-\\$\\(CONFIG_', 'drivers');
  }, 60_000);

  /** The compatibles in the folders whose Makefiles build something for one of these. */
  const compatibles = new Map();
  function compatiblesOf(symbols) {
    const lines = makefiles.filter((line) => symbols.split('|').some((symbol) => line.includes(`(CONFIG_${symbol})`)));
    const folders = lines.map((line) => join(dirname(line.split(':')[0]), /= *(\S+\/)\s*$/.exec(line)?.[1] ?? ''));
    return folders.flatMap((folder) => {
      if (!compatibles.has(folder)) {
        const found = grep(
          '-rhoE',
          '--include=*.[ch]',
          '(compatible\\s*=|IRQCHIP_DECLARE\\(.*,|OF_DECLARE\\w*\\(.*,)\\s*"[^"]+"',
          folder,
        );
        compatibles.set(
          folder,
          found.map((line) => line.split('"').at(-2)),
        );
      }
      return compatibles.get(folder);
    });
  }

  it('are there for every driver of a chip, and all exist', () => {
    expect(drivers.filter(({ kconfig }) => !kconfig).map(({ name }) => name)).toEqual([]);
    const known = new Set(
      grep('-rhE', '--include=Kconfig*', '^(menu)?config ', ...FOLDERS).map((line) => line.split(/\s+/)[1]),
    );
    const others = [...parts, ...BUILT_INS.flatMap(({ drivers = [] }) => drivers), storageDriver];
    const symbols = [
      ...[...declared, ...others.map(({ kconfig }) => kconfig)].flatMap(({ symbols }) => namesIn(symbols)),
      ...chips.flatMap(({ kconfig }) => kconfig ?? []),
    ];
    expect(new Set(symbols).size).toBeGreaterThan(70);
    expect(symbols.filter((symbol) => !known.has(symbol))).toEqual([]);
  }, 60_000);

  it('build the folder in which Linux matches the compatible', () => {
    const misplaced = drivers.filter((driver) =>
      driver.compatible.every((name) => {
        const [symbol] = kconfigOf(driver, name).symbols;
        return symbol !== undefined && !symbol.startsWith('ARCH_') && !compatiblesOf(symbol).includes(name);
      }),
    );
    // Linux matches the SMMUs by their fallback, nvidia,smmu-500.
    expect(misplaced.map(({ name }) => name)).toEqual(['arm-smmu']);

    const fits = ({ matches }, name) =>
      typeof matches === 'function'
        ? matches({ compatible: [name], properties: [{ name: 'vdd-supply' }] })
        : matches.test(name);
    const strays = parts.filter((part) => !compatiblesOf(part.kconfig.symbols[0]).some((name) => fits(part, name)));
    // That one is matched by its I2C name, and has no compatibles.
    expect(strays.map(({ kconfig }) => kconfig.symbols[0])).toEqual(['MFD_MAX77620']);
  }, 60_000);

  it('come with the firmware files that Linux asks for', () => {
    const asked = grep('-hoP', '\\.firmware = "\\K[^"]+', 'drivers/usb/host/xhci-tegra.c');
    expect([...new Set(declared.flatMap(({ firmware = [] }) => firmware))].sort()).toEqual(asked.sort());
  });

  const defconfig = () => ({
    name: 'defconfig',
    content: readFileSync(join(linuxTree, 'arch/arm64/configs/defconfig')),
  });
  const configFindings = (board, entry) =>
    bootStock(board, '', { plugins: [checkConfig(defconfig(), entry)] }).findings.filter(({ id }) =>
      ['driver-not-built', 'root-needs-initramfs'].includes(id),
    );

  it("are not switched off by arm64's defconfig on any Tegra board", () => {
    expect(stockBoards('arm64/boot/dts/nvidia').flatMap((board) => configFindings(board))).toEqual([]);
  }, 60_000);

  it.each([
    ['tegra234-p3768-0000+p3767-0005', '/dev/nvme0n1p1', /CONFIG_BLK_DEV_NVME and CONFIG_PCIE_TEGRA194_HOST/],
    ['tegra194-p3509-0000+p3668-0000', '/dev/sda1', /the firmware nvidia\/tegra194\/xusb\.bin/],
  ])('show that %s needs an initramfs for %s with that defconfig', (board, root, message) => {
    const entry = { commandLine: `root=${root}`, hasInitramfs: false };
    expect(configFindings(`arch/arm64/boot/dts/nvidia/${board}.dts`, entry)).toMatchObject([
      { message: expect.stringMatching(message) },
    ]);
  });
});
