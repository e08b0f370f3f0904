// The suppliers that the controller waits for, though no link of Linux's orders its probe after them.
import { DeviceError, malformedProperty, ProbeDeferral, siteOf, treeEdit, type Device } from '@sdk/core';
import { DtQueryError, specifierAt, type DtNode, type Specifier } from '@sdk/dt';
import type { GpioVariant } from '../variants.js';

const PMCS = ['nvidia,tegra186-pmc', 'nvidia,tegra194-pmc', 'nvidia,tegra234-pmc'];
const PIN_CONTROLLER = /^nvidia,tegra\d+-(pinmux|pinmux-aon|pmc)$/;
const RANGES = { property: 'gpio-ranges', cells: 3 };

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

export function awaitPinControllers(device: Device, { pinController }: GpioVariant): void {
  const { node, kernel } = device;
  if (!node) return;
  if (pinController && !node.has(RANGES.property)) {
    awaitUnnamed(device, firstWith(device, [pinController]), 'pin controller');
  }
  for (let index = 0, range; (range = rangeAt(node, index)); index++) {
    const { provider } = range;
    const status = kernel.topology.ownerOf(provider)?.status;
    const isController = provider.compatible.some((name) => PIN_CONTROLLER.test(name));
    if (status === 'unmatched' || (status === 'bound' && isController)) continue;
    if (status === 'bound' && provider.baseName === 'pinmux') throw driverless(node, range);
    throw new ProbeDeferral({ supplier: provider, noun: 'pin controller', via: siteOf(node, range) });
  }
}

/** Linux ends the list at an entry that is cut short, and waits for a controller whose phandle leads nowhere. */
function rangeAt(node: DtNode, index: number): Specifier | undefined {
  try {
    return specifierAt(node, RANGES, index);
  } catch (error) {
    if (!(error instanceof DtQueryError)) throw error;
    if (error.reason === 'truncated') return undefined;
    throw DeviceError.of('EPROBE_DEFER', malformedProperty(error));
  }
}

function driverless(node: DtNode, range: Specifier): DeviceError {
  const { provider } = range;
  // A GPIO controller and its pin controller are named alike.
  const right = (node.compatible[0] ?? '').replace('-gpio', '-pinmux');
  return DeviceError.of('EPROBE_DEFER', {
    id: 'wrong-compatible',
    message: `no driver binds to ${provider.name}, so ${node.name} waits for ever for its pin controller`,
    at: { node: provider, property: 'compatible' },
    related: [{ at: siteOf(node, range), message: `${node.name} names it here` }],
    fix: `set compatible = "${right}"`,
    candidates: [[treeEdit.set(provider, 'compatible', right)]],
  });
}
