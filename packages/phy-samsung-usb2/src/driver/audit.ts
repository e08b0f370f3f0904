import { listOf, siteOf, type Device, type Finding } from '@sdk/core';
import type { SamsungPhyConfig } from '../config.js';

/** The PHYs that each kind of controller is wired to, by the end of its compatible. */
const WIRED: readonly (readonly [RegExp, RegExp])[] = [
  [/-hsotg$/, /^device$/],
  [/-[eo]hci$/, /^(host|hsic\d)$/],
];

/** A controller that names a PHY which exists, but is another's. Linux powers that one, and says nothing. */
export function* auditConsumers(device: Device, { phys }: SamsungPhyConfig): Iterable<Finding> {
  const { devices, topology } = device.kernel;
  for (const { node, status, compatible } of devices) {
    const wired = WIRED.find(([kind]) => compatible.some((name) => kind.test(name)))?.[1];
    if (!node || !wired || status === 'disabled') continue;
    for (const link of topology.linksOf(node)) {
      const phy = link.property === 'phys' && link.provider === device.node ? phys[link.args[0] ?? 0] : undefined;
      if (!phy || wired.test(phy.name)) continue;
      const choices = phys.flatMap(({ name }, cell) => (wired.test(name) ? `${cell} (${name})` : []));
      yield {
        id: 'usb-phy-mismatch',
        severity: 'error',
        message: `${node.name} names the ${phy.name} PHY, which is wired to another controller`,
        at: siteOf(node, link),
        affects: [node],
        fix: `use ${listOf(choices, 'or')}`,
      };
    }
  }
}
