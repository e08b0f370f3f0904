import { isWithin } from '@sdk/core';
import type { DeviceTree, DtNode } from '@sdk/dt';

export { defaultPinsOf, isWithin } from '@sdk/core';

export const nodesWith = (tree: DeviceTree, property: string): readonly DtNode[] =>
  tree.nodesByProperty().get(property) ?? [];

/** A bus with no driver of its own. */
export const isPlainBus = ({ compatible }: DtNode): boolean => compatible.join() === 'simple-bus';

/** Whether Linux makes devices of its children by itself. */
export const isPopulated = (node: DtNode): boolean => !node.parent || node.compatible.includes('simple-bus');

export const isI2cBus = (node: DtNode): boolean => node.baseName === 'i2c' && node.u32('#size-cells') === 0;

export const hasInterrupt = (node: DtNode): boolean => node.has('interrupts') || node.has('interrupts-extended');

/** A device's node and the nodes under it that are not devices themselves, children before their parent. */
export function ownedNodes(node: DtNode, owned: DtNode[] = []): DtNode[] {
  for (const child of node.children) if (child.compatible.length === 0) ownedNodes(child, owned);
  owned.push(node);
  return owned;
}

/** The nodes that Linux acts on: those that are enabled, under enabled parents. */
export function enabledNodesUnder(node: DtNode, found = new Set<DtNode>()): Set<DtNode> {
  found.add(node);
  node.children.forEach((child) => child.enabled && !isBookkeeping(child) && enabledNodesUnder(child, found));
  return found;
}

/** Its properties are labels and paths, which only look like real ones. */
export const isBookkeeping = ({ name }: DtNode): boolean => name === 'aliases' || name.startsWith('__');

/** Whether one of the two is the other, or lies under it. */
export const isAncestorOrDescendant = (one: DtNode, other: DtNode): boolean =>
  isWithin(one, other) || isWithin(other, one);

export const looksLikeRegulator = (node: DtNode): boolean =>
  node.properties.some(({ name }) => name.startsWith('regulator-'));

/** A unit address without what people write in front of it. */
export const unitAddressOf = ({ unitAddress }: DtNode): string | undefined =>
  unitAddress?.toLowerCase().replace(/^(0x)?0*(?=.)/, '');
