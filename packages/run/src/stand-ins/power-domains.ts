import { getPowerDomain, PowerDomain, providePowerDomains } from '@sdk/core';
import { isAssumed } from '../devices.js';
import type { StandIn } from '../plugin.js';
import { nodesWith } from '../tree/queries.js';

export const powerDomains: StandIn = {
  kind: 'power-domain',

  providers: ({ tree }) => nodesWith(tree, '#power-domain-cells'),
  provide(device, node) {
    const domain = new PowerDomain(device, node.name);
    providePowerDomains(device, () => domain, node);
  },

  // Powering the domain could hide a modelled block's wrong one.
  use(device, { index, provider }, { kernel }) {
    if (!isAssumed(kernel.topology.ownerOf(provider))) getPowerDomain(device, { index });
  },
};
