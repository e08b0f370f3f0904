import { createPhy, getPhy, providePhys } from '@sdk/phy-core';
import type { StandIn } from '../plugin.js';
import { nodesWith } from '../tree/queries.js';

export const phys: StandIn = {
  kind: 'phy',

  // Children first: a provider answers for those of its children that do not answer for themselves.
  providers: ({ tree }) => nodesWith(tree, '#phy-cells').toReversed(),
  provide(device, node) {
    // A disabled PHY is refused before it is translated, so it needs no instance and waits for no supply.
    const phy = node.enabled ? createPhy(device, {}, { node }) : undefined;
    providePhys(device, { node, translate: phy && (() => phy) });
  },

  use(device, { index }) {
    const phy = getPhy(device, { index, optional: true });
    phy?.init();
    phy?.powerOn();
  },
};
