// The suppliers that the controller waits for, though no link of Linux's orders its probe after them.
import { DeviceError, malformedProperty, ProbeDeferral, referenceTo, siteOf, treeEdit, type Device } from '@sdk/core';
import { DtQueryError, specifierAt, type DtNode, type Specifier } from '@sdk/dt';
import type { GpioVariant } from '../variants.js';

const PMCS = ['nvidia,tegra186-pmc', 'nvidia,tegra194-pmc', 'nvidia,tegra234-pmc'];
const PIN_CONTROLLER = /^nvidia,tegra\d+-(pinmux|pinmux-aon|pmc)$/;
const RANGES = { property: 'gpio-ranges', cells: 3 };
const PIN_COUNTS = new Map([
  ['nvidia,tegra194-pinmux', 187],
  ['nvidia,tegra194-pinmux-aon', 35],
  ['nvidia,tegra234-pinmux', 167],
  ['nvidia,tegra234-pinmux-aon', 32],
]);

/** A GPIO controller and its pin controller are named alike. */
const pinControllerOf = ({ compatible }: DtNode) => (compatible[0] ?? '').replace('-gpio', '-pinmux');

const firstWith = ({ kernel }: Device, names: readonly string[]) =>
  [...kernel.devices].find(({ compatible }) => compatible.some((one) => names.includes(one)));

/** For a supplier that the driver finds by its `compatible`, with no phandle. */
function awaitUnnamed({ node }: Device, supplier: Device | undefined, noun: string): void {
  if (!supplier || supplier.status === 'bound' || supplier.status === 'unmatched') return;
  throw new ProbeDeferral({ supplier: supplier.node ?? supplier.name, noun, via: node && { node } });
}

/** Some lines can wake the chip, so a PMC that is enabled is the parent of them all. */
export function awaitPmc(device: Device): void {
  const pmc = firstWith(device, PMCS);
  if (pmc?.status !== 'disabled') awaitUnnamed(device, pmc, 'wake interrupt');
}

/** Returns the entries of `gpio-ranges` that Linux reads. */
export function awaitPinControllers(device: Device, { pinController }: GpioVariant): Specifier[] {
  const { node, kernel } = device;
  const ranges: Specifier[] = [];
  if (!node) return ranges;
  if (pinController && !node.has(RANGES.property)) {
    awaitUnnamed(device, firstWith(device, [pinController]), 'pin controller');
  }
  for (let range; (range = rangeAt(node, ranges.length));) {
    ranges.push(range);
    const { provider } = range;
    const status = kernel.topology.ownerOf(provider)?.status;
    const isController = provider.compatible.some((name) => PIN_CONTROLLER.test(name));
    if (status === 'unmatched' || (status === 'bound' && isController)) continue;
    if (status === 'bound' && provider.baseName === 'pinmux') throw driverless(node, range);
    throw new ProbeDeferral({ supplier: provider, noun: 'pin controller', via: siteOf(node, range) });
  }
  return ranges;
}

/** EINVAL for a line, by its position, that `gpio-ranges` puts on a pin which its pin controller lacks. */
export function requirePin({ node }: Device, ranges: readonly Specifier[], line: number, name: string): void {
  const range = ranges.find(({ args: [first = 0, , count = 0] }) => line >= first && line < first + count);
  if (!node || !range) return;
  const {
    provider,
    args: [firstLine = 0, firstPin = 0],
  } = range;
  const pin = firstPin + line - firstLine;
  const pins = PIN_COUNTS.get(provider.compatible[0] ?? '') ?? Infinity;
  if (pin < pins) return;
  const own = node.tree.nodes().find(({ compatible }) => compatible.includes(pinControllerOf(node)));
  const isForeign = own !== undefined && own !== provider;
  throw DeviceError.of('EINVAL', {
    id: 'bad-specifier',
    message: `gpio-ranges puts GPIO ${name} on pin ${pin} of ${provider.name}, which has only ${pins}`,
    at: siteOf(node, range),
    fix: isForeign ? `point gpio-ranges at ${referenceTo(own)}` : 'start the range at line 0 and pin 0',
    candidates: [[treeEdit.replaceCells(node, RANGES.property, range.cell, [own ?? provider, 0, 0], 3)]],
  });
}

/** Linux ends the list at an entry that is cut short, and waits for a controller whose phandle leads nowhere. */
function rangeAt(node: DtNode, index: number): Specifier | undefined {
  try {
    return specifierAt(node, RANGES, index);
  } catch (error) {
    if (!(error instanceof DtQueryError)) throw error;
    const cellsLeft = ((node.property(RANGES.property)?.bytes.length ?? 0) >>> 2) - (error.cell ?? 0) - 1;
    if (cellsLeft < RANGES.cells) return undefined;
    throw DeviceError.of('EPROBE_DEFER', malformedProperty(error));
  }
}

function driverless(node: DtNode, range: Specifier): DeviceError {
  const { provider } = range;
  const right = pinControllerOf(node);
  return DeviceError.of('EPROBE_DEFER', {
    id: 'wrong-compatible',
    message: `no driver binds to ${provider.name}, so ${node.name} waits for ever for its pin controller`,
    at: { node: provider, property: 'compatible' },
    related: [{ at: siteOf(node, range), message: `${node.name} names it here` }],
    fix: `set compatible = "${right}"`,
    candidates: [[treeEdit.set(provider, 'compatible', right)]],
  });
}
