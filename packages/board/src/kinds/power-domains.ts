import { getPowerDomain, PowerDomain, providePowerDomains } from '@sdk/core';
import { isAssumed } from '../bench.js';
import { nodesWith } from '../tree-queries.js';
import type { Kind } from './kind.js';

export const powerDomains: Kind = {
  noun: 'power domain',

  providers: ({ tree }) => nodesWith(tree, '#power-domain-cells'),
  standIn(device, node) {
    const domain = new PowerDomain(device, node.name);
    providePowerDomains(device, () => domain, node);
  },

  // Powering the domain could hide a modelled block's wrong one.
  use(device, { index, provider }, { kernel }) {
    if (!isAssumed(kernel.topology.ownerOf(provider))) getPowerDomain(device, { index });
  },
};
