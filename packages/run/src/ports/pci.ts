// What the tree says of a PCIe slot, by the standard bindings and on any chip.
import type { DtNode } from '@sdk/dt';
import { enableLineOf } from '@sdk/regulator';
import { enabledWith, type Run } from '../run.js';
import { isPciBridge, isPciController } from '../tree/controllers.js';
import {
  homeAmong,
  knownProperty,
  linesOf,
  suppliesOf,
  type Declared,
  type DeclaredLine,
  type DeclaredSupply,
  type Holder,
  type LineShape,
} from './signals.js';

/** One slot, as the tree has it. */
export interface SlotDescription {
  /** The controller, or the root port where that has several. */
  readonly port: DtNode;
  readonly controller: DtNode;
  readonly perst: Declared<DeclaredLine>;
  readonly supplies: Declared<DeclaredSupply>;
}

const SLOT_SUPPLIES = ['vpcie3v3-supply', 'vpcie12v-supply', 'vpcie3v3aux-supply', 'vpcie1v5-supply', 'vpcie-supply'];

const PERST: LineShape = {
  signal: 'perst',
  pattern: /^(\w+,)?(reset|perst)-gpios?$/,
  standard: 'reset-gpios',
  isUsual: ({ kind }) => kind !== 'phy',
};

const isNamed = (node: DtNode, pattern: RegExp) =>
  [node.baseName, ...node.compatible].some((name) => pattern.test(name));
const bridgesUnder = (node: DtNode): DtNode[] =>
  node.children.flatMap((child) => (child.enabled && isPciBridge(child) ? [child, ...bridgesUnder(child)] : []));

/** Whether it is a PCI Express controller in the root's role. */
export const isPcieHost = (node: DtNode): boolean =>
  isPciController(node) && isNamed(node, /pcie/) && !isNamed(node, /[-_]ep$/);

/** The enabled ports that can have a slot. */
export const pciePortsOf = (run: Run): DtNode[] =>
  enabledWith(run, 'compatible').flatMap((host) => {
    if (!isPcieHost(host)) return [];
    const ports = host.children.filter(isPciBridge);
    return ports.length > 1 ? ports.filter(({ enabled }) => enabled) : host;
  });

function feedsOf(holder: Holder, property: string, rail: DtNode, known: string | undefined): DeclaredSupply['feeds'] {
  if (property === known || SLOT_SUPPLIES.includes(property)) return 'connector';
  return enableLineOf(rail) && (holder.kind !== 'phy' || property === 'phy-supply') ? 'board' : 'controller';
}

export function describeSlot(run: Run, port: DtNode): SlotDescription {
  let controller = port;
  while (!isPciController(controller) && controller.parent?.parent) controller = controller.parent;
  const own = [...new Set([port, ...bridgesUnder(port), controller])];
  const phys = own.flatMap((node) => run.kernel.topology.linksOf(node).filter(({ kind }) => kind === 'phy'));
  const holders = [
    ...own.map((node): Holder => ({ node, kind: 'controller' })),
    ...[...new Set(phys.map(({ provider }) => provider))].map((node): Holder => ({ node, kind: 'phy' })),
  ];
  const host: Holder = { node: controller, kind: 'controller' };
  const known = knownProperty(run, host, 'slot-power');
  const possible = holders.flatMap(({ node, kind }) =>
    (kind === 'phy' ? ['phy-supply'] : SLOT_SUPPLIES).map((property) => ({ node, property })),
  );
  // A driver that reads PERST# on the controller's node does not look on a bridge below it.
  const withPerst = knownProperty(run, host, 'perst') === undefined ? holders : [host];
  return {
    port,
    controller,
    perst: linesOf(run, withPerst, PERST),
    supplies: {
      ...suppliesOf(run, holders, (holder, property, rail) => feedsOf(holder, property, rail, known)),
      home: homeAmong(run, possible, known === undefined ? [] : [{ node: controller, property: known }]),
    },
  };
}
