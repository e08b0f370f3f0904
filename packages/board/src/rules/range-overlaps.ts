import { hex, type Finding } from '@sdk/core';
import { regsOf } from '@sdk/dt';
import { isAssumed, type Bench } from '../bench.js';
import { ifReadable } from '../tree-queries.js';

/** An assumed device whose registers lie on those of a block that a modelled driver holds. */
export function* rangeOverlaps({ kernel, chipMap }: Bench): Iterable<Finding> {
  const claims = [...kernel.devices].flatMap((device) => {
    const { node } = device;
    if (!node?.has('reg') || device.status !== 'bound' || kernel.topology.ownerOf(node) !== device) return [];
    return (ifReadable(() => regsOf(node)) ?? []).flatMap(({ address, size, cell }) =>
      address === undefined ? [] : { device, node, address, end: address + size, at: { node, property: 'reg', cell } },
    );
  });
  const held = claims.filter(({ device, node }) => !isAssumed(device) && chipMap.blockOf(node));

  for (const claim of claims) {
    // A bus or a system controller spans the devices inside it without claiming them.
    if (!isAssumed(claim.device) || claim.node.has('ranges') || claim.node.compatible.includes('syscon')) continue;
    const other = held.find(({ address, end }) => claim.address < end && address < claim.end);
    if (!other || claim.node.path.startsWith(`${other.node.path}/`)) continue;
    yield {
      id: 'range-conflict',
      severity: 'warning',
      message: `the registers of ${claim.node.name} at ${hex(claim.address)} overlap those of ${other.node.name}; the second to claim them gets EBUSY`,
      at: claim.at,
      related: [{ at: other.at, message: `${other.node.name} claims ${hex(other.address)}-${hex(other.end - 1n)}` }],
      affects: [claim.node, other.node],
      fix: 'correct the address or size of one of the two, so that they no longer overlap',
    };
  }
}
