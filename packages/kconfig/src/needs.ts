import type { Device, Driver, Kconfig } from '@sdk/core';
import { ASSUMED, isPciController, isUsbController, ownedNodes, type Run } from '@sdk/run';
import type { DtNode } from '@sdk/dt';
import type { KernelConfig, State } from './config.js';

/** One symbol that a driver needs, and what the configuration has for it. */
export interface Need {
  readonly symbol: string;
  readonly state: State;
}

/** What a configuration makes of one driver. */
export interface Build {
  /** The chip's symbol comes first. */
  readonly needs: readonly Need[];
  /** The firmware files that the kernel does not hold itself. */
  readonly firmware: readonly string[];
  readonly isOptional: boolean;
}

export const symbolsIn = (state: State, needs: readonly Need[]): string[] => [
  ...new Set(needs.filter((need) => need.state === state).map(({ symbol }) => symbol)),
];

export const spelt = (symbols: readonly string[], suffix = ''): string[] =>
  symbols.map((symbol) => `CONFIG_${symbol}${suffix}`);

export const isController = (node: DtNode): boolean => isUsbController(node) || isPciController(node);

/** Undefined where a vendor's kernel may build the driver by some other name. */
export function needOf(declared: string, config: KernelConfig, { vendorKernel }: Run): Need | undefined {
  const names = declared.split('|').flatMap((name) => (vendorKernel ? (vendorKernel.symbolFor?.(name) ?? []) : name));
  for (const state of ['y', 'm', 'n'] as const) {
    const symbol = names.find((name) => config.stateOf(name) === state);
    if (symbol) return { symbol, state };
  }
  // A vendor's releases rename their symbols, so only a line that says so shows that one is off.
  return names[0] === undefined
    ? undefined
    : { symbol: names[0], state: config.isComplete && !vendorKernel ? 'n' : undefined };
}

export function buildOf(kconfig: Kconfig, config: KernelConfig, run: Run): Build {
  const { symbols, needsChip, firmware = [], isOptional = false } = kconfig;
  const declared = [(needsChip && run.chip?.kconfig) || [], symbols].flat();
  const builtIn = config.stringOf('EXTRA_FIRMWARE').split(/\s+/);
  return {
    needs: declared.flatMap((symbol) => needOf(symbol, config, run) ?? []),
    firmware: firmware
      .map((file) => run.vendorKernel?.firmwareFor?.(file) ?? file)
      .filter((file) => !builtIn.includes(file)),
    isOptional,
  };
}

const looksLikeUsb = (node: DtNode) =>
  node.compatible.some((name) => name.includes('usb')) ||
  node.children.some(({ compatible }) => compatible.includes('usb-c-connector'));

/** The nodes of USB and PCIe parts, of all that those name as suppliers, and of the buses that each is on. */
export function nodesOnPaths({ enabledNodes, kernel }: Run): Set<DtNode> {
  const nodes = new Set([...enabledNodes].filter((node) => isController(node) || looksLikeUsb(node)));
  for (const node of nodes) {
    if (node.parent?.parent) nodes.add(node.parent);
    for (const own of node.compatible.length > 0 ? ownedNodes(node) : []) {
      if (!enabledNodes.has(own)) continue;
      for (const { provider, ordersProbe } of kernel.topology.linksOf(own)) if (ordersProbe) nodes.add(provider);
    }
  }
  return nodes;
}

/** What the driver declares or, for an assumed part on a USB or PCIe path, what is known of that part. */
export function kconfigOf(device: Device, driver: Driver, run: Run, onPaths: ReadonlySet<DtNode>): Kconfig | undefined {
  if (typeof driver.kconfig === 'function') return driver.kconfig(device);
  const { node } = device;
  return node && driver.name === ASSUMED && onPaths.has(node) ? run.parts.fact(node, 'kconfig') : driver.kconfig;
}
