import type { Device, Site, SupplierKind, SupplierLink } from '@sdk/core';
import type { DtNode, DtQueryError } from '@sdk/dt';
import type { Parts } from '../parts.js';
import { isOfChip } from '../tree/origins.js';
import { looksLikeRegulator } from '../tree/queries.js';

/**
 * What the lack of a supplier does to a driver that we do not have.
 * `required`: any driver would wait for it. `wanted`: the probe goes on, but part of the device is dead.
 */
export type Need = 'required' | 'wanted' | 'unneeded';

/** A driver that asks for one of these fails or waits, once its node names it. */
const DEFERRING = new Set<SupplierKind>([
  'clock',
  'reset',
  'power-domain',
  'regulator',
  'gpio',
  'phy',
  'pwm',
  'interrupt',
  'mailbox',
  'backlight',
]);
/** Linux carries on without these, and so do most drivers, if more slowly. */
const DISPENSABLE = new Set<SupplierKind>(['iommu', 'dma']);

export function needForDisabled(device: Device, link: SupplierLink, parts: Parts): Need {
  const node = device.requireNode();
  const { topology } = device.kernel;
  const { kind, provider } = link;
  // A CPU runs without a driver, and does without frequency scaling and idle states.
  if (node.string('device_type') === 'cpu' || DISPENSABLE.has(kind)) return 'unneeded';
  const isKnownNeed = kind === 'clock' ? parts.fact(node, 'needsClock')?.(link.name) : undefined;
  if (isKnownNeed !== undefined) return isKnownNeed ? 'required' : 'unneeded';
  // A clock controller finds its parents later, and does without those that never come.
  if (kind === 'clock' && node.has('#clock-cells')) return 'unneeded';
  // One interrupt for each CPU, of which some may be switched off.
  if (kind === 'interrupt' && topology.ownerOf(provider.parent ?? provider)?.node?.string('device_type') === 'cpu')
    return 'unneeded';
  // A disabled PHY of a provider that runs is ENODEV, which most controllers take for "none".
  if (kind === 'phy' && topology.ownerOf(provider)?.status !== 'disabled') return 'wanted';
  // A regulator's input is looked up only when that regulator is first used.
  if (kind === 'regulator' && providesRegulators(node)) return 'wanted';
  if (link.property === 'vbus-supply' && node.string('dr_mode') === 'peripheral') return 'unneeded';
  return DEFERRING.has(kind) && !mayNeverAskFor(node, link) ? 'required' : 'wanted';
}

/** No driver does without the first of its PWMs or resets, if the node lists one that cannot be read. */
export const stopsProbe = ({ property, cell }: DtQueryError): boolean =>
  cell === 0 && (property === 'pwms' || property === 'resets');

/** On an I2C or SPI bus, say. Such a chip is described by the board's author, who lists only what is used. */
const isOffChip = (node: DtNode) => node.parent?.u32('#size-cells') === 0 && node.has('reg');

/** A line that came with the chip's own file. Every board of that chip runs with it, so no driver is likely to mind. */
export const cameWithChip = (site: Site): boolean =>
  isOfChip(site) && site.node.has('reg') && (!isOffChip(site.node) || site.node.string('device_type') === 'cpu');

/** The entries that a binding lists for completeness, and that drivers often leave alone. */
function mayNeverAskFor(node: DtNode, { kind, index, name, property }: SupplierLink): boolean {
  if (kind === 'interrupt') return index > 0 || !surelyRequestsInterrupt(node);
  if (kind === 'gpio') return property.includes(',');
  // A block runs on its first clock. Drivers take many of the others as optional.
  if (kind === 'clock') return index > 0 || (name === undefined && isOffChip(node));
  // A controller of several ports takes the PHYs of only those that are enabled.
  return (
    kind === 'phy' && node.children.some((port) => !port.enabled && port.has('reg') && port.compatible.length === 0)
  );
}

/** A chip's own file gives every block its interrupt, whether or not the driver has a use for it. */
export const surelyRequestsInterrupt = (node: DtNode): boolean => isOffChip(node) || node.has('interrupt-controller');

/**
 * Linux lets the members of a cycle probe in any order, and most of them find each other later.
 * What cannot be put off is the power and the GPIO lines of a plain consumer.
 */
export function isRequiredInCycle(device: Device, { kind, provider }: SupplierLink): boolean {
  const node = device.requireNode();
  if (provider.path.startsWith(`${node.path}/`) || providesRegulators(node)) return false;
  return (kind === 'regulator' || kind === 'gpio') && node.has('gpio-controller');
}

function providesRegulators(node: DtNode): boolean {
  return looksLikeRegulator(node) || node.children.some(providesRegulators);
}
