import { siteOf, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAncestorOrDescendant, isAssumed, rootLineOf, type Rule, type Run } from '@sdk/run';

/** An assumed device that names the interrupt or the reset of a block which a modelled driver runs. */
function* check({ kernel, chipMap }: Run): Iterable<Finding> {
  const { topology } = kernel;
  const running = [...kernel.devices].flatMap((device) => {
    const block = device.node && device.status === 'bound' && !isAssumed(device) && chipMap.blockOf(device.node);
    return device.node && block ? { node: device.node, block } : [];
  });
  const owners = new Map<string | number | undefined, DtNode>();
  // Backwards, so that the first to have a line owns it.
  for (const { node, block } of running.toReversed()) {
    for (const { line } of block.interrupts ?? []) owners.set(line, node);
    for (const { provider, id } of block.resets ?? []) owners.set(`${provider} ${id}`, node);
  }

  for (const device of running.length > 0 ? kernel.devices : []) {
    const { node } = device;
    if (!node || !isAssumed(device) || device.status === 'disabled' || chipMap.blockAt(node)) continue;
    for (const link of topology.linksOf(node)) {
      if ((link.kind !== 'interrupt' && link.kind !== 'reset') || isAssumed(topology.ownerOf(link.provider))) continue;
      const at = siteOf(node, link);
      if (link.kind === 'interrupt') {
        const line = rootLineOf(link.args);
        const owner = owners.get(line);
        if (owner && !isAncestorOrDescendant(node, owner))
          yield { id: 'interrupt-conflict', ...clash(node, `interrupt ${line}`, owner, 'interrupts'), at };
      } else {
        const owner = owners.get(`${chipMap.blockOf(link.provider)?.name} ${link.args[0]}`);
        if (owner && !isAncestorOrDescendant(node, owner))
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

export const borrowedResources: Rule = { check };
