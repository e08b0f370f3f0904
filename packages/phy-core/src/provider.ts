import { DeviceError, Providers, type Device, type Kernel, type Service, type Translate } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { CREATED, type PhyInstance } from './phy-instance.js';

export const PHYS: Service<Providers<PhyInstance>, Kernel> = {
  name: 'phy.providers',
  create: () =>
    new Providers({
      noun: 'PHY',
      list: { property: 'phys', cells: '#phy-cells', names: 'phy-names' },
      whenUnlisted: 'ENODEV',
    }),
};

/** How specifiers lead to a provider's PHYs. */
export interface PhyProviderOptions {
  /**
   * Picks the PHY for a specifier. Unless given, it is the PHY whose node the phandle points at;
   * or, from a lookup table, the one at the position that the first argument gives.
   */
  readonly translate?: Translate<PhyInstance>;
  /** The device's own unless given. */
  readonly node?: DtNode;
  /** Whose children a phandle may point at too: `node`'s unless given. */
  readonly childrenOf?: DtNode;
}

/** Lets consumers find the device's PHYs, until it is released. */
export function providePhys(device: Device, options: PhyProviderOptions = {}): void {
  const { node = device.node, childrenOf = node, translate = simpleTranslation(device) } = options;
  const providers = device.kernel.service(PHYS);
  const translateEnabled: Translate<PhyInstance> = (reference) => {
    if (reference.node && !reference.node.enabled) {
      const missing = { supplier: reference.node, noun: 'PHY' };
      throw new DeviceError('ENODEV', `PHY ${reference.node.name} is disabled`, { missing });
    }
    const phy = translate(reference);
    if (physOf(device).includes(phy)) return phy;
    throw new DeviceError('ENODEV', `PHY ${phy.name} has been destroyed`);
  };

  providers.add(device, translateEnabled, node);
  for (const child of childrenOf?.children ?? []) {
    // A child with a `compatible` is a device, and registers its own PHYs.
    if (child.compatible.length === 0 && !providers.has(child)) providers.add(device, translateEnabled, child);
  }
}

const physOf = (device: Device) => device.kernel.service(CREATED).get(device) ?? [];

function simpleTranslation(device: Device): Translate<PhyInstance> {
  return ({ node, args: [position = 0] }) => {
    const phy = node ? physOf(device).find((each) => each.node === node) : physOf(device)[position];
    if (phy) return phy;
    throw new DeviceError('ENODEV', node ? `${node.name} is not a PHY` : `it has no PHY ${position}`);
  };
}
