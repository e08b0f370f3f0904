import { createPhy, getPhy, providePhys } from '@sdk/phy-core';
import { nodesWith } from '../tree-queries.js';
import type { Kind } from './kind.js';

export const phys: Kind = {
  noun: 'PHY',

  providers: ({ tree }) => nodesWith(tree, '#phy-cells'),
  standIn(device, node) {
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
