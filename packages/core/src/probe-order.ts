// What Linux holds a probe back for (fw_devlink). It reads lists in its own way, and more of them than drivers ask for.
import { endpointsOf, type DtNode } from '@sdk/dt';
import type { MissingSupplier } from './errors.js';
import { siteOf } from './finding.js';
import { orderingListOf, type References } from './supplier-links.js';

/** A supplier that must bind first. */
export type Prerequisite = MissingSupplier & { readonly supplier: DtNode };

/** Lists that order probes and that no framework here reads: what each names, and its count of cells. */
const ORDERING_ONLY = new Map<string, { noun: string; cells?: string }>([
  ['access-controllers', { noun: 'access controller', cells: '#access-controller-cells' }],
  ['extcon', { noun: 'extcon' }],
  ['io-backends', { noun: 'IIO backend', cells: '#io-backend-cells' }],
  ['leds', { noun: 'LED' }],
  ['msi-parent', { noun: 'MSI controller', cells: '#msi-cells' }],
  // A count of lines, which Linux takes for a phandle unless its name has a vendor's prefix.
  ['nr-gpios', { noun: 'GPIO', cells: '#gpio-cells' }],
  ['panel', { noun: 'panel' }],
  ['power-supplies', { noun: 'power supply' }],
  ['pses', { noun: 'PSE', cells: '#pse-cells' }],
  ['wakeup-parent', { noun: 'wake-up controller' }],
]);

/** The entries up to the first that is empty or unreadable. A provider that gives no count of cells takes none. */
function leadingEntries(node: DtNode, property: string, list: { noun: string; cells?: string }): Prerequisite[] {
  const values = node.cells(property) ?? [];
  const found: Prerequisite[] = [];
  for (let cell = 0; cell < values.length;) {
    const supplier = node.tree.byPhandle(values[cell] ?? 0);
    const next = cell + 1 + ((list.cells !== undefined && supplier?.u32(list.cells)) || 0);
    if (!supplier || next > values.length) break;
    found.push({ supplier, noun: list.noun, via: { node, property, cell } });
    cell = next;
  }
  return found;
}

/** The far ends of a graph's links. Where the far end points back, as it should, the two are a cycle and neither waits. */
function oneWayRemotes(node: DtNode): Prerequisite[] {
  if (node.children.length === 0) return [];
  return endpointsOf(node).flatMap(({ endpoint, remote, remoteDevice: supplier }) => {
    // Asked first, since a crossbar has hundreds of endpoints to search.
    if (!supplier || node.tree.byPhandle(remote?.u32('remote-endpoint') ?? 0) === endpoint) return [];
    if (endpointsOf(supplier).some(({ remoteDevice }) => remoteDevice === node)) return [];
    return { supplier, noun: 'remote endpoint', via: { node: endpoint, property: 'remote-endpoint' } };
  });
}

/** The controllers that an `interrupt-map` leads to, up to the first entry that cannot be read. */
function mappedControllers(node: DtNode): Prerequisite[] {
  const property = 'interrupt-map';
  const [values, interruptCells] = [node.cells(property), node.u32('#interrupt-cells')];
  if (!values || interruptCells === undefined) return [];
  let bus: DtNode | undefined = node;
  while (bus && !bus.has('#address-cells')) bus = bus.parent;
  const childCells = (bus?.u32('#address-cells') ?? 1) + interruptCells;
  const found: Prerequisite[] = [];
  for (let cell = childCells; cell < values.length;) {
    const supplier = node.tree.byPhandle(values[cell] ?? 0);
    const next = cell + 1 + (supplier?.u32('#address-cells') ?? 0) + (supplier?.u32('#interrupt-cells') ?? Infinity);
    if (!supplier || next > values.length) break;
    found.push({ supplier, noun: 'interrupt', via: { node, property, cell } });
    cell = next + childCells;
  }
  return found;
}

export function prerequisitesOf(
  node: DtNode,
  { links, malformed }: References,
  ignores?: (node: DtNode, property: string) => boolean,
): Prerequisite[] {
  // Linux sets a fixed clock up before there are devices, so it waits for nothing.
  if (node.compatible.includes('fixed-clock')) return [];
  const found: Prerequisite[] = [];
  let position = 0;
  links.forEach((link, at) => {
    position = links[at - 1]?.property === link.property ? position + 1 : 0;
    if (link.ordersProbe && link.index === position)
      found.push({ supplier: link.provider, noun: link.noun, via: siteOf(node, link) });
  });
  for (const { node: holder, property } of malformed) {
    const list = holder === node && property !== undefined && orderingListOf(node, property);
    if (list) found.push(...leadingEntries(node, property, list));
  }
  for (const { name } of node.properties) {
    const list = ORDERING_ONLY.get(name);
    if (list && !ignores?.(node, name)) found.push(...leadingEntries(node, name, list));
  }
  found.push(...oneWayRemotes(node));
  if (!ignores?.(node, 'interrupt-map')) found.push(...mappedControllers(node));
  const later = node.cells('post-init-providers');
  return later ? found.filter(({ supplier }) => !later.includes(supplier.phandle ?? 0)) : found;
}
