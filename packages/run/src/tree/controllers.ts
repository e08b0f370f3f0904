import type { DtNode } from '@sdk/dt';

/** By the names that the specification and the bindings give such nodes. A PHY or a hub may have one too. */
export const isUsbController = (node: DtNode): boolean =>
  node.compatible.length > 0 &&
  (/^(usb|usb\d|[xeou]hci|xusb|xudc|dwc3)$/.test(node.baseName) || node.has('dr_mode')) &&
  !node.has('#phy-cells') &&
  !node.compatible.some((name) => /^usb(if)?[\da-f]+,|phy$/.test(name));

export const isPciBridge = (node: DtNode): boolean => node.string('device_type') === 'pci';
const isBelowBridge = ({ parent }: DtNode): boolean =>
  parent !== undefined && (isPciBridge(parent) || isBelowBridge(parent));

export const isPciController = (node: DtNode): boolean =>
  node.compatible.length > 0 && (isPciBridge(node) || /^pcie(-ep)?$/.test(node.baseName)) && !isBelowBridge(node);
