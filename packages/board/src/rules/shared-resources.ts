import { siteOf, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { BlockDescription } from '@sdk/sim';
import { isAssumed, type Bench } from '../bench.js';
import { rootLineOf } from '../chip-map.js';
import { areKin } from '../tree-queries.js';

/** An assumed device that names the interrupt or the reset of a block which a modelled driver runs. */
export function* borrowedResources({ kernel, chipMap }: Bench): Iterable<Finding> {
  const { topology } = kernel;
  const running = [...kernel.devices].flatMap((device) => {
    const block = device.node && device.status === 'bound' && !isAssumed(device) && chipMap.blockOf(device.node);
    return device.node && block ? { node: device.node, block } : [];
  });
  const ownerWhere = (has: (block: BlockDescription) => boolean | undefined) =>
    running.find(({ block }) => has(block))?.node;

  for (const device of running.length > 0 ? kernel.devices : []) {
    const { node } = device;
    if (!node || !isAssumed(device) || device.status === 'disabled' || chipMap.blockAt(node)) continue;
    for (const link of topology.linksOf(node)) {
      const supplier = topology.ownerOf(link.provider);
      if (isAssumed(supplier)) continue;
      const at = siteOf(node, link);
      if (link.noun === 'interrupt') {
        const line = rootLineOf(link.args);
        const owner = ownerWhere(({ interrupts }) => interrupts?.some((each) => each.line === line));
        if (owner && !areKin(node, owner))
          yield { id: 'interrupt-conflict', ...clash(node, `interrupt ${line}`, owner, 'interrupts'), at };
      } else if (link.noun === 'reset') {
        const provider = chipMap.blockOf(link.provider)?.name;
        const owner = ownerWhere(({ resets }) =>
          resets?.some((each) => each.provider === provider && each.id === link.args[0]),
        );
        if (owner && !areKin(node, owner))
          yield { id: 'reset-conflict', ...clash(node, `reset ${link.args[0]}`, owner, 'resets'), at };
      }
    }
  }
}

function clash(node: DtNode, resource: string, owner: DtNode, property: string): Omit<Finding, 'id'> {
  return {
    severity: 'warning',
    message: `${node.name} names ${resource}, which on this chip belongs to ${owner.name}; the second to ask for it may get EBUSY`,
    related: [{ at: { node: owner, property }, message: `${owner.name} has it here` }],
    affects: [node, owner],
    fix: `give ${node.name} its own`,
  };
}
