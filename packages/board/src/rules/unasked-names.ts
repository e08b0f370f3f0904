import type { Finding } from '@sdk/core';
import { enabledWith, type Bench } from '../bench.js';

/** Widely used USB controllers that are only assumed, and the names by which their drivers ask for PHYs. */
const ASKED = [
  { compatible: /^(snps,dwc2|samsung,s3c6400-hsotg)$/, names: /^usb2-phy$/, fix: '"usb2-phy"' },
  { compatible: /^snps,dwc3$/, names: /^usb[23]-(phy|\d+)$/, fix: '"usb2-phy" or "usb3-phy"' },
  { compatible: /^renesas,rcar-gen[23]-usbhs$/, names: /^usb$/, fix: '"usb"' },
];

/** A PHY under a name that its controller's driver never asks for. */
export function* unaskedNames(bench: Bench): Iterable<Finding> {
  const property = 'phy-names';
  for (const node of enabledWith(bench, 'phys')) {
    const asked = ASKED.find(({ compatible }) => node.compatible.some((name) => compatible.test(name)));
    // Unnamed PHYs of a DesignWare core are started by the vendor's wrapper around it.
    const unnamed = node.compatible.some((name) => name.startsWith('snps,')) ? [] : [''];
    const stray = asked && (node.strings(property) ?? unnamed).find((name) => !asked.names.test(name));
    if (!asked || stray === undefined) continue;
    yield {
      id: 'names-mismatch',
      severity: 'warning',
      message: `the driver of ${node.name} asks for its PHY by name, so it never starts the one that ${stray ? `is called "${stray}"` : 'has none'}`,
      at: { node, property },
      affects: [node],
      fix: `name it ${asked.fix} in ${property}`,
    };
  }
}
