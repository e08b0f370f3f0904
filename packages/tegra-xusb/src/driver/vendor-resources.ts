// What the host and the device controller take from the tree up to L4T 32, and mainline's do not.
import { DeviceError, ProbeDeferral, type Device, type PowerDomain } from '@sdk/core';
import { getPartition } from '@sdk/tegra-pmc';
import { cableOf } from '../binding/vendor.js';
import type { ChipVariant } from '../variants.js';

/** The controllers have no `power-domains`, and look for the node of each partition by its compatible. */
export function findPartitions(device: Device, { chip }: ChipVariant, names: readonly string[]): PowerDomain[] {
  const { tree, name: own } = device.requireNode();
  return names.map((name) => {
    const compatible = `nvidia,${chip}-${name}-pd`;
    const node = tree
      .nodesByProperty()
      .get('compatible')
      ?.find((each) => each.compatible.includes(compatible));
    if (node) return getPartition(device, node);
    throw DeviceError.of('EINVAL', {
      id: 'xusb-power-domains',
      message: `${own} is powered through a node that is "${compatible}", and the tree has none`,
      at: { node: device.requireNode(), property: 'compatible' },
      fix: `restore ${name}-pd under /power-domain, as in the chip's .dtsi`,
    });
  });
}

/** A controller does without a cable that it does not list, but waits for the extcon device of one that it does. */
export function awaitCable(device: Device, name: string): void {
  const cable = cableOf(device.requireNode(), name);
  const supplier = cable && device.kernel.topology.ownerOf(cable.provider);
  if (!cable || !supplier || supplier.status === 'bound') return;
  throw new ProbeDeferral({ supplier: cable.provider, noun: `"${name}" cable`, via: cable.via });
}
