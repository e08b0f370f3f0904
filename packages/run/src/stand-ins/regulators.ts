import type { Kernel, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { getRegulator, provideRegulator } from '@sdk/regulator';
import type { StandIn } from '../plugin.js';

const SUFFIX = '-supply';

/** A regulator has no `#…-cells` to know it by, so it is whatever a supply points at. Disabled users count too. */
export const SUPPLY_USERS: Service<Map<DtNode, Set<DtNode>>, Kernel> = {
  name: 'board.supply-users',
  create({ devices, topology }) {
    const [first] = devices;
    const users = new Map<DtNode, Set<DtNode>>();
    first?.node?.tree.nodesByProperty().forEach((nodes, name) => {
      if (!name.endsWith(SUFFIX)) return;
      for (const node of nodes) {
        for (const { property, provider } of topology.linksOf(node)) {
          if (property === name) users.set(provider, (users.get(provider) ?? new Set<DtNode>()).add(node));
        }
      }
    });
    return users;
  },
};

export const regulators: StandIn = {
  kind: 'regulator',

  providers: ({ kernel }) => kernel.service(SUPPLY_USERS).keys(),
  provide(device, node, { kernel, carrier }) {
    if (kernel.topology.disabledAncestorOf(node)) return;
    const output = carrier.outputOf(node);
    let microvolts: number | undefined;
    provideRegulator(device, {
      node,
      enable: () => output.set(true),
      disable: () => output.set(false),
      microvolts: () => microvolts,
      setMicrovolts: (min) => (microvolts = min),
    });
  },

  use: (device, { property }) => getRegulator(device, property.slice(0, -SUFFIX.length)).enable(),
};
