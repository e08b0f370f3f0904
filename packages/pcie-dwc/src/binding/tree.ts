import { ifReadable, specifiersOf, type DtNode, type Specifier } from '@sdk/dt';

export const physOf = (node: DtNode): Specifier[] =>
  ifReadable(() => specifiersOf(node, { property: 'phys', cells: '#phy-cells', names: 'phy-names' })) ?? [];

export const isEndpoint = (node: DtNode): boolean => node.compatible.some((name) => name.endsWith('-pcie-ep'));

/** Whether the board, and not the controller, gives the slot its reference clock. */
export const hasExternalClock = (node: DtNode): boolean =>
  node.has('nvidia,enable-ext-refclk') || node.has('nvidia,enable-srns');

/** How a user would refer to the node. */
export const labelOf = (node: DtNode): string => (node.labels[0] ? `&${node.labels[0]}` : node.name);
