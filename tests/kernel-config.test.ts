import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { boot } from '@sdk/board';
import { compile } from '@sdk/dt';
import { loadTree } from '@sdk/dt/node';
import { checkConfig } from '@sdk/kconfig';
import { unpackConfig } from '@sdk/kconfig/node';
import { describe, expect, it } from 'vitest';

const SYMBOLS =
  `ARCH_TEGRA_234_SOC COMMON_CLK TEGRA_BPMP TEGRA_HSP_MBOX SRAM GPIO_TEGRA186 PHY_TEGRA_XUSB USB_XHCI_TEGRA
  USB_TEGRA_XUDC USB_CONN_GPIO PHY_TEGRA194_P2U PCIE_TEGRA194_HOST PWM_TEGRA REGULATOR_FIXED_VOLTAGE BLK_DEV_NVME
  USB_STORAGE BLK_DEV_SD BLK_DEV_INITRD I2C_TEGRA HAS_IOMEM`.split(/\s+/);
const FILLER = Array.from({ length: 300 }, (_, index) => `CONFIG_OTHER_${index}=y\n`).join('');

const lineOf = ([name, value]) =>
  value === 'n' ? `# CONFIG_${name} is not set\n` : value ? `CONFIG_${name}=${value}\n` : '';
const defconfig = (settings) => Object.entries(settings).map(lineOf).join('');
const whole = (changes = {}) =>
  FILLER + defconfig({ ...Object.fromEntries(SYMBOLS.map((name) => [name, 'y'])), ...changes });

const devkit = loadTree(join(import.meta.dirname, '../apps/demo-board/boards/devkit.dts'));
const reportOn = (content, entry, tree = devkit) =>
  boot(tree, { plugins: [checkConfig(unpackConfig({ name: '.config', content }), entry)] }).report();
const briefly = ({ findings }) => findings.map(({ severity, id, node }) => `${severity} ${id} ${node}`);
const statusOf = ({ devices }, name) => devices.find(({ path }) => path.endsWith(`/${name}`)).status;
const openIn = ({ unchecked }) => unchecked.find(({ id }) => id === 'kernel-config').message;

describe('a driver that is not built', () => {
  it('is none, where all are built in or are modules', () => {
    const report = reportOn(whole({ PWM_TEGRA: 'm' }));
    expect(report.findings).toEqual([]);
    expect(report.devices).toEqual(boot(devkit).report().devices);
    expect(openIn(report)).toContain('whether the modules of CONFIG_PWM_TEGRA are installed');
  });

  it.each([
    ['PHY_TEGRA194_P2U', 'error', 'pcie@14160000', 'usb@3610000'],
    ['PHY_TEGRA_XUSB', 'error', 'usb@3610000', 'pcie@14160000'],
    ['REGULATOR_FIXED_VOLTAGE', 'error', 'padctl@3520000', 'bpmp'],
    ['PWM_TEGRA', 'warning', 'fan', 'usb@3610000'],
  ])('%s: one %s, and %s waits', (symbol, severity, waiting, spared) => {
    const report = reportOn(whole({ [symbol]: 'n' }));
    expect(briefly(report)).toEqual([`${severity} driver-not-built /CONFIG_${symbol}`]);
    expect(report.findings[0].excerpt.text).toBe(`# CONFIG_${symbol} is not set`);
    expect([statusOf(report, waiting), statusOf(report, spared)]).toEqual(['deferred', 'up']);
  });

  it("is blamed on the chip's symbol, where that is off", () => {
    const report = reportOn(whole({ ARCH_TEGRA_234_SOC: 'n', TEGRA_BPMP: '', PCIE_TEGRA194_HOST: '' }));
    expect(briefly(report)).toEqual(['error driver-not-built /CONFIG_ARCH_TEGRA_234_SOC']);
    expect(report.findings[0].fix).toContain('CONFIG_PCIE_TEGRA194_HOST');
  });

  it.each(['BLK_DEV_NVME', 'USB_STORAGE', 'BLK_DEV_SD'])('%s is a warning, since no disk may be fitted', (symbol) => {
    expect(briefly(reportOn(whole({ [symbol]: 'n' })))).toEqual([`warning driver-not-built /CONFIG_${symbol}`]);
  });

  it('may have the name of an older kernel', () => {
    expect(reportOn(whole({ PCIE_TEGRA194_HOST: '', PCIE_TEGRA194: 'y' })).findings).toEqual([]);
  });

  it('is off if a whole configuration lacks it, and unknown if a defconfig or a truncated file does', () => {
    expect(briefly(reportOn(whole({ USB_XHCI_TEGRA: '' })))).toEqual([
      expect.stringMatching(/^error driver-not-built .*usb@3610000$/),
    ]);
    const truncated = reportOn(whole({ USB_XHCI_TEGRA: '', HAS_IOMEM: '' }));
    expect(truncated.findings).toEqual([]);
    expect(openIn(truncated)).toMatch(/^CONFIG_USB_XHCI_TEGRA, which .config does not mention/);
    expect(briefly(reportOn(defconfig({ USB_XHCI_TEGRA: 'n' })))).toEqual([
      'error driver-not-built /CONFIG_USB_XHCI_TEGRA',
    ]);
  });
});

const treeOf = (root, nodes) => compile(`/dts-v1/; / { ${root} #address-cells = <1>; #size-cells = <1>; ${nodes} };`);

describe('an assumed part', () => {
  const board = (user) =>
    treeOf(
      'compatible = "acme,board";',
      `expander: expander { compatible = "ti,tca9539"; gpio-controller; #gpio-cells = <2>; };
      vbus: vbus { compatible = "regulator-fixed"; regulator-name = "vbus"; gpio = <&expander 1 0>; };
      ${user} { compatible = "acme,user"; vbus-supply = <&vbus>; };`,
    );

  it('loses its driver on the way to a USB controller, and is left alone elsewhere', () => {
    const report = reportOn(whole(), {}, board('usb'));
    expect(briefly(report)).toEqual(['error driver-not-built /expander']);
    expect(report.findings[0]).toMatchObject({ message: expect.stringContaining('CONFIG_GPIO_PCA953X') });
    expect(statusOf(report, 'usb')).toBe('deferred');
    expect(reportOn(whole(), {}, board('camera')).findings).toEqual([]);
  });
});

describe("a vendor's kernel", () => {
  const tree = treeOf(
    'compatible = "nvidia,tegra186"; nvidia,dtsfilename = "board.dts";',
    `clock { compatible = "nvidia,tegra18x-car"; };
    padctl@3520000 { compatible = "nvidia,tegra18x-xusb-padctl"; reg = <0x3520000 0x1000>; };
    xhci@3530000 { compatible = "nvidia,tegra186-xhci"; reg = <0x3530000 0x8000>; };`,
  );
  const lacking = (changes) => briefly(reportOn(whole(changes), {}, tree)).filter((text) => text.includes('not-built'));

  it('has its own symbols and firmware files', () => {
    expect(lacking({ ARCH_TEGRA_186_SOC: 'n', TEGRA_BPMP: 'n', USB_XHCI_TEGRA: '' })).toEqual([]);
    expect(lacking({ ARCH_TEGRA_18x_SOC: 'n' })).toEqual([expect.stringContaining('/CONFIG_ARCH_TEGRA_18x_SOC')]);
    expect(openIn(reportOn(whole(), {}, tree))).toContain('tegra18x_xusb_firmware');
  });
});

describe('the root file system', () => {
  const NVME = 'root=/dev/nvme0n1p1 rw';
  it.each([
    [
      NVME,
      { BLK_DEV_NVME: 'm', PHY_TEGRA194_P2U: 'm', PWM_TEGRA: 'm' },
      false,
      /modules of CONFIG_BLK_DEV_NVME and CONFIG_PHY_TEGRA194_P2U, and there is no/,
    ],
    [NVME, { REGULATOR_FIXED_VOLTAGE: 'm' }, undefined, /FIXED_VOLTAGE, and nothing here shows an/],
    [NVME, { BLK_DEV_NVME: 'm', BLK_DEV_INITRD: 'n' }, true, /there is no initramfs/],
    ['root=/dev/sda1', { PHY_TEGRA_XUSB: 'm', BLK_DEV_NVME: 'm' }, false, /module of CONFIG_PHY_TEGRA_XUSB,/],
  ])('%s is out of reach with %j', (commandLine, changes, hasInitramfs, message) => {
    expect(reportOn(whole(changes), { commandLine, hasInitramfs }).findings).toMatchObject([
      { id: 'root-needs-initramfs', severity: 'warning', message: expect.stringMatching(message) },
    ]);
  });

  it.each([
    [NVME, { USB_STORAGE: 'm' }, false],
    [NVME, { BLK_DEV_NVME: 'm' }, true],
    [NVME, { BLK_DEV_NVME: 'm', INITRAMFS_SOURCE: '"rootfs.cpio"' }, false],
    [`${NVME} root=/dev/mmcblk0p1`, { BLK_DEV_NVME: 'm' }, false],
  ])('%s is in reach with %j', (commandLine, changes, hasInitramfs) => {
    const report = reportOn(whole(changes), { commandLine, hasInitramfs });
    expect(report.findings).toEqual([]);
    expect(openIn(report)).not.toContain('root');
  });

  it.each([
    [NVME, 'BLK_DEV_NVME'],
    ['root=/dev/sda1', 'BLK_DEV_SD'],
  ])('%s makes the lack of %s an error', (commandLine, symbol) => {
    expect(briefly(reportOn(whole({ [symbol]: 'n' }), { commandLine }))).toEqual([
      `error driver-not-built /CONFIG_${symbol}`,
    ]);
  });

  it('is unchecked where its name does not show the bus', () => {
    expect(openIn(reportOn(whole(), { commandLine: 'root=PARTUUID=12-01' }))).toContain('(root=PARTUUID=12-01)');
  });
});

describe('a configuration file', () => {
  const text = defconfig({ SRAM: 'y', PWM_TEGRA: 'n' });
  it.each([
    ['gzipped', gzipSync(text)],
    [
      'inside a kernel',
      Buffer.concat(['\0MZ IKCFG_ST', gzipSync(text), 'IKCFG_ED\0'].map((part) => Buffer.from(part))),
    ],
    ['from Windows', Buffer.from(`\ufeff${text.replaceAll('\n', ' \r\n')}`, 'utf16le')],
    ['as it is pasted', '  #\u00a0CONFIG_\x1b[01;31mPWM\x1b[m_TEGRA is not set\n'],
    ['where the last line counts', 'CONFIG_PWM_TEGRA=y\nCONFIG_PWM_TEGRA=n # no fan\n'],
  ])('is read %s', (_, content) => {
    expect(briefly(reportOn(content))).toEqual(['warning driver-not-built /CONFIG_PWM_TEGRA']);
  });

  it.each([
    ['', /sets no CONFIG_ symbol/],
    ['CONFIG_SRAM=y\nCONFIG_PWM_TEGRA = y\n', /\.config:2:1[^]*would not read this line/],
    ['CONFIG_PWM_TEGRA=yes\n', /would not read this line/],
    [gzipSync(text).subarray(0, 20), /cannot be unpacked/],
    [Buffer.alloc(5 << 20), /no kernel with CONFIG_IKCONFIG/],
  ])('is refused (%#)', (content, message) => {
    expect(() => checkConfig(unpackConfig({ name: '.config', content }))).toThrow(message);
  });
});
