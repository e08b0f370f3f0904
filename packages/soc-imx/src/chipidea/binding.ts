import type { DtNode } from '@sdk/dt';

/** In the order in which Linux tries them. */
export const PHY_PROPERTIES = ['fsl,usbphy', 'phys'];
export const USBMISC = { property: 'fsl,usbmisc', cells: '#index-cells' };

export const namedBy = (node: DtNode, property: string): DtNode | undefined =>
  node.tree.byPhandle(node.cells(property)?.[0] ?? 0);

/** The property that names the controller's PHY. Linux passes over one that is disabled. */
export const phyPropertyOf = (node: DtNode): string | undefined =>
  PHY_PROPERTIES.find((property) => namedBy(node, property)?.enabled);

export const isNoOp = ({ compatible }: DtNode): boolean => compatible.includes('usb-nop-xceiv');
