import { hex, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Bench } from '../bench.js';

/** Two enabled chips at one address of an I2C bus. Linux registers the first, and refuses the second. */
export function* sharedBusAddresses({ enabledNodes }: Bench): Iterable<Finding> {
  for (const bus of enabledNodes) {
    if (bus.children.length < 2 || bus.baseName !== 'i2c' || bus.u32('#size-cells') !== 0) continue;
    const owners = new Map<number, DtNode>();
    for (const node of bus.children) {
      const address = node.enabled && node.compatible.length > 0 ? node.u32('reg') : undefined;
      if (address === undefined) continue;
      const first = owners.get(address);
      if (!first) {
        owners.set(address, node);
        continue;
      }
      yield {
        id: 'bus-address-conflict',
        severity: 'warning',
        message: `${first.name} and ${node.name} are both at ${hex(address)} on ${bus.name}, so Linux refuses ${node.name} with EBUSY`,
        at: { node, property: 'reg' },
        related: [{ at: { node: first, property: 'reg' }, message: `${first.name} has the address here` }],
        affects: [node],
        fix: 'disable the one that is not fitted, or correct its address',
      };
    }
  }
}
