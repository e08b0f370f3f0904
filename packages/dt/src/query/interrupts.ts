import type { DtNode } from '../tree/node.js';
import {
  badPhandle,
  countCells,
  cycle,
  DtQueryError,
  missingCells,
  MOST_HOPS,
  noMapEntry,
  truncated,
  type QuerySite,
} from './query-error.js';
import { specifierAt, specifiersOf, type Specifier } from './specifiers.js';

const CELLS = '#interrupt-cells';
const EXTENDED = { property: 'interrupts-extended', cells: CELLS, names: 'interrupt-names' };
const MOST_KEY_CELLS = 16;

/** Controllers whose `interrupt-map` is for their own driver to read; Linux does not follow it. */
const PRIVATE_MAPS = [
  'CBEA,platform-spider-pic',
  'fsl,ls1021a-extirq',
  'fsl,ls1043a-extirq',
  'fsl,ls1088a-extirq',
  'pasemi,rootbus',
  'realtek,rtl-intc',
  'renesas,rza1-irqc',
  'sti,platform-spider-pic',
];

/** An interrupt as its controller knows it. */
export interface InterruptTarget {
  provider: DtNode;
  args: number[];
}

/**
 * Every interrupt of a node, from `interrupts-extended` or `interrupts`, followed through
 * `interrupt-parent` and `interrupt-map` to its controller.
 * @throws DtQueryError if any is malformed or leads nowhere.
 */
export function interruptsOf(node: DtNode): Specifier[] {
  const entries = node.has(EXTENDED.property) ? specifiersOf(node, EXTENDED) : plainInterrupts(node, undefined);
  // Plain `interrupts` all go to one parent, which is nearly always their controller.
  const parent = entries[0]?.property === 'interrupts' ? entries[0].provider : undefined;
  return parent && isFinal(parent) ? entries : entries.map((entry) => routeEntry(node, entry));
}

/** One interrupt of a node, as in {@link interruptsOf}, whatever the state of the later ones. */
export function interruptAt(node: DtNode, index: number): Specifier | undefined {
  const entry = node.has(EXTENDED.property) ? specifierAt(node, EXTENDED, index) : plainInterrupts(node, index)[0];
  return entry && routeEntry(node, entry);
}

/**
 * Routes the interrupt of a device that has no node, such as INTx of a PCI function, from `nexus` to its controller.
 * Undefined if no map entry matches.
 * @throws DtQueryError if a map is malformed.
 */
export function mapInterrupt(
  nexus: DtNode,
  unitAddress: readonly number[],
  specifier: readonly number[],
): InterruptTarget | undefined {
  try {
    return route({ node: nexus, property: 'interrupt-map' }, nexus, unitAddress, [...specifier]);
  } catch (error) {
    if (error instanceof DtQueryError && ['no-map-entry', 'no-parent'].includes(error.reason)) return undefined;
    throw error;
  }
}

/** The nearest node, by `interrupt-parent` or else by parent, that has `#interrupt-cells`. */
export function interruptParentOf(start: DtNode, site: QuerySite): DtNode {
  let node = start;
  for (let hops = 0; hops <= MOST_HOPS; hops++) {
    const phandle = node.u32('interrupt-parent');
    const next = phandle === undefined ? node.parent : node.tree.byPhandle(phandle);
    if (next?.has(CELLS)) return next;
    if (!next && phandle !== undefined) throw badPhandle({ node, property: 'interrupt-parent', cell: 0 }, phandle);
    if (!next) {
      const message = `${site.property} of ${site.node.path} reaches no interrupt controller: no interrupt-parent leads to one`;
      throw new DtQueryError(site, 'no-parent', message);
    }
    node = next;
  }
  throw cycle(site, node);
}

function plainInterrupts(node: DtNode, only: number | undefined): Specifier[] {
  const property = 'interrupts';
  const value = node.property(property);
  const length = (value?.size ?? 0) >>> 2;
  if (!value || length === 0 || (only ?? 0) < 0) return [];
  const provider = interruptParentOf(node, { node, property });
  const count = provider.u32(CELLS);
  if (!count) {
    const message = `interrupts of ${node.path} go to ${provider.path}, whose ${CELLS} is 0`;
    throw new DtQueryError({ node, property }, 'bad-cells', message, provider);
  }

  const names = node.property('interrupt-names')?.strings();
  const entries: Specifier[] = [];
  for (let index = only ?? 0; index * count < length && index <= (only ?? index); index++) {
    const cell = index * count;
    if (cell + count > length) throw truncated({ node, property, cell }, count, length - cell, provider);
    entries.push({ index, name: names?.[index], property, cell, provider, args: value.cells(cell, count) });
  }
  return entries;
}

const isFinal = (provider: DtNode) => provider.has('interrupt-controller') && !provider.has('interrupt-map');

function routeEntry(node: DtNode, entry: Specifier): Specifier {
  if (isFinal(entry.provider)) return entry;
  const site = { node, property: entry.property, cell: entry.cell };
  return { ...entry, ...route(site, entry.provider, node.cells('reg') ?? [], entry.args) };
}

function route(site: QuerySite, first: DtNode, unitAddress: readonly number[], args: number[]): InterruptTarget {
  let provider = first;
  let address: readonly number[] | undefined;
  for (let hops = 0; hops <= MOST_HOPS; hops++) {
    const isController = provider.has('interrupt-controller');
    const hasMap = provider.has('interrupt-map');
    if (isController && (!hasMap || provider.compatible.some((name) => PRIVATE_MAPS.includes(name)))) {
      return { provider, args };
    }
    if (!hasMap) {
      provider = interruptParentOf(provider, site);
      continue;
    }

    address ??= Array.from({ length: unitAddressCells(site, first) }, (_, index) => unitAddress[index] ?? 0);
    const key: number[] = [...address, ...args];
    const target = lookUp(provider, key);
    if (!target && isController) return { provider, args };
    if (!target) throw noMapEntry(site, provider, 'interrupt-map', key);
    if (target.provider === provider) return { provider, args: target.args };
    ({ provider, address, args } = target);
  }
  throw cycle(site, provider);
}

function unitAddressCells(site: QuerySite, nexus: DtNode): number {
  let count: number | undefined;
  for (let node: DtNode | undefined = nexus; node; node = node.parent) count ??= node.u32('#address-cells');
  if (count === undefined || count <= MOST_KEY_CELLS) return count ?? 2;
  const message = `the interrupt-map of ${nexus.path} cannot have unit addresses of ${countCells(count)}`;
  throw new DtQueryError(site, 'bad-cells', message, nexus);
}

function lookUp(nexus: DtNode, key: readonly number[]) {
  const map = nexus.cells('interrupt-map') ?? [];
  const mask = nexus.cells('interrupt-map-mask') ?? [];
  for (let cell = 0; cell + key.length < map.length;) {
    const at = cell + key.length;
    const site = { node: nexus, property: 'interrupt-map', cell: at };
    const provider = nexus.tree.byPhandle(map[at]!);
    if (!provider) throw badPhandle(site, map[at]!);
    const count = provider.u32(CELLS);
    if (count === undefined) throw missingCells(site, provider, CELLS);
    const argsAt = at + 1 + (provider.u32('#address-cells') ?? 0);
    const end = argsAt + count;
    if (end > map.length) throw truncated(site, end - at - 1, map.length - at - 1, provider);

    const matches = key.every((value, index) => ((value ^ map[cell + index]!) & (mask[index] ?? ~0)) === 0);
    if (matches && provider.enabled)
      return { provider, address: map.slice(at + 1, argsAt), args: map.slice(argsAt, end) };
    cell = end;
  }
  return undefined;
}
