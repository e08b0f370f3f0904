import { createPhy, getPhy, providePhys } from '@sdk/phy-core';
import type { Kind } from './kind.js';

export const phys: Kind = {
  noun: 'PHY',

  standIn(device, node) {
    if (!node.has('#phy-cells')) return;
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
