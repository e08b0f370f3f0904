import type { Driver } from '@sdk/core';
import type { DeviceTree } from '@sdk/dt';
import type { BlockDescription, ChipDescription, Entry, Subsystem } from '@sdk/sim';
import type { VendorRelease } from './release.js';
import { wakeInterrupts } from './wake-interrupts.js';

/** Whose drivers run, as `Driver.forks` names them: those of Linux 4.4, 4.9, 5.10 or 5.15. The last are mainline's. */
export type KernelName = 'l4t-28' | 'l4t-32' | 'l4t-35' | 'l4t-36';

const CLOCK_NODES = ['nvidia,tegra18x-car', 'nvidia,tegra-bpmp-clks', 'nvidia,bpmp-resets'];

/** Goes by the bindings that the tree follows. */
export function kernelOf(tree: DeviceTree, release: VendorRelease): KernelName {
  if (release === 'from-36') return 'l4t-36';
  const nodes = tree.nodesByProperty().get('compatible') ?? [];
  const find = (name: string) => nodes.find(({ compatible }) => compatible.includes(name));
  if (find('nvidia,tegra210-xhci') && find('tegra-power-domains')) return 'l4t-32';
  if (!CLOCK_NODES.some((name) => find(name)?.enabled)) return 'l4t-35';
  return find('nvidia,tegra186-xhci')?.has('mboxes') ? 'l4t-28' : 'l4t-32';
}

/** How a kernel's binding of one block differs from mainline's. */
interface Dialect {
  readonly compatible?: readonly string[];
  /** By an entry's name or label in the chip's description: the name or position that this binding gives it. '' has neither. */
  readonly regs?: Readonly<Record<string, string | number>>;
  readonly interrupts?: Readonly<Record<string, string | number>>;
  readonly clocks?: Readonly<Record<string, string | number>>;
  readonly resets?: Readonly<Record<string, string | number>>;
  readonly powerDomains?: Readonly<Record<string, string | number>>;
  readonly supplies?: BlockDescription['supplies'];
}

/** For an entry that the binding keeps on another node. */
const UNLISTED = -1;

function dialectOf(
  { name, compatible = [], supplies = {} }: BlockDescription,
  chip: string,
  kernel: KernelName,
): Dialect {
  const is28 = kernel === 'l4t-28';
  if (name === 'bpmp') return { compatible: [...compatible, ...CLOCK_NODES] };
  if (name === 'xusb-host') {
    const clocks = {
      xusb_host: 'host',
      xusb_falcon_src: 'falcon_src',
      xusb_ss: 'ss',
      xusb_ss_src: 'ss_src',
      xusb_fs_src: 'fs_src',
      pll_u_480m: 'pll_u_480M',
    };
    return {
      compatible: [`nvidia,${chip}-xhci`],
      supplies: chip === 'tegra210' ? { hvdd_usb: 3_300_000 } : {},
      ...(is28 && { clocks, interrupts: { mailbox: UNLISTED } }),
    };
  }
  if (name === 'xusb-padctl') {
    // On Tegra210 it is the host controller that names the supply of the UTMI PLL.
    const own = Object.entries(supplies).filter(([supply]) => supply !== 'avdd-pll-utmip');
    return {
      compatible: [`nvidia,${is28 || chip === 'tegra210' ? chip : `${chip.slice(0, -1)}x`}-xusb-padctl`],
      supplies: Object.fromEntries(own.map(([supply, microvolts]) => [supply.replaceAll('-', '_'), microvolts])),
    };
  }
  if (name === 'xudc') return is28 ? { compatible: [] } : { regs: { base: 0, fpci: 1, ipfs: 2 } };
  if (name === 'pcie' && is28) {
    return { clocks: { pex: 'pcie' }, resets: { pex: 'pcie', pcie_x: 'pciex' }, powerDomains: { '': UNLISTED } };
  }
  if (name.startsWith('p2u-')) return { compatible: ['nvidia,phy-p2u'], regs: { ctl: 'base' } };
  if (name.startsWith('pcie-c'))
    return { clocks: { core: 'core_clk' }, resets: { apb: 'core_apb_rst', core: 'core_rst' } };
  return {};
}

function inDialect(block: BlockDescription, dialect: Dialect): BlockDescription {
  const relisted = <E extends Entry>(entries: readonly E[] | undefined, names: Dialect['regs'] = {}) =>
    entries?.map((entry) => ({ ...entry, listedAs: names[entry.name ?? entry.label ?? ''] }));
  return {
    ...block,
    compatible: dialect.compatible ?? block.compatible,
    regs: relisted(block.regs, dialect.regs),
    interrupts: relisted(block.interrupts, dialect.interrupts),
    // NVIDIA's drivers use clocks that mainline's leave alone.
    clocks: relisted(block.clocks, dialect.clocks)?.map((clock) => ({ ...clock, isUnused: false })),
    resets: relisted(block.resets, dialect.resets),
    powerDomains: relisted(block.powerDomains, dialect.powerDomains),
    supplies: dialect.supplies ?? block.supplies,
  };
}

/** Before L4T 36, the drivers of these blocks, and of the SMMUs, are not mainline's. */
const isUnmodelled = ({ blocks }: Subsystem) =>
  blocks.some(({ name }) => /^(mc|dc|dsi|fuse|misc|aon-pmc|pinmux)/.test(name));

/** The chip as this kernel drives it. The models stay as they are. */
export function underKernel(chip: ChipDescription, kernel: KernelName): ChipDescription {
  if (kernel === 'l4t-36') return chip;
  const forked = (driver: Driver) =>
    driver.forks?.[kernel]?.map((fork) => ({ kconfig: driver.kconfig, ...fork })) ?? driver;
  const named = (block: BlockDescription) =>
    kernel === 'l4t-35' ? block : inDialect(block, dialectOf(block, chip.name, kernel));
  const subsystems = chip.subsystems
    .filter((subsystem) => !isUnmodelled(subsystem))
    .map((each) => ({ ...each, blocks: each.blocks.map(named), drivers: each.drivers.flatMap(forked) }));
  return { ...chip, padsGpioLineNames: true, subsystems: [...subsystems, wakeInterrupts] };
}
