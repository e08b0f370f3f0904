import type { Kernel, Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { disableUnusedRegulators, fixedRegulatorDriver, getRegulator } from '@sdk/regulator';
import { gpioRegulatorDriver, provideRegulator } from '@sdk/regulator';
import type { Kind } from './kind.js';

const SUFFIX = '-supply';

/** A regulator has no `#…-cells` to know it by, so it is whatever a supply points at. */
const SUPPLY_TARGETS: Service<Set<DtNode>, Kernel> = {
  name: 'board.supply-targets',
  create({ devices, topology }) {
    const [first] = devices;
    const links = first?.node?.tree.nodes().flatMap((node) => topology.linksOf(node)) ?? [];
    return new Set(links.filter(({ noun }) => noun === 'regulator').map(({ provider }) => provider));
  },
};

export const regulators: Kind = {
  noun: 'regulator',
  drivers: [fixedRegulatorDriver, gpioRegulatorDriver],

  standIn(device, node, { kernel, carrier }) {
    if (!kernel.service(SUPPLY_TARGETS).has(node) || kernel.topology.disabledAncestorOf(node)) return;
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

  lateInit: ({ kernel }) => disableUnusedRegulators(kernel),
};
