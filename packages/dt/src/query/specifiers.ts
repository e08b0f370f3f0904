import type { DtNode } from '../tree/node.js';
import { badPhandle, cycle, missingCells, MOST_HOPS, noMapEntry, truncated, type QuerySite } from './query-error.js';

/** One entry of a list such as `clocks`: a provider, and the cells that tell it what is meant. */
export interface Specifier {
  index: number;
  /** From the list's `…-names`. */
  name: string | undefined;
  property: string;
  /** The offset of the entry in the property, in cells. */
  cell: number;
  provider: DtNode;
  args: number[];
}

/** How to read a list of phandles with arguments. */
export interface SpecifierList {
  property: string;
  /** The provider's property that counts the arguments, such as `#clock-cells`, or a fixed count. */
  cells: string | number;
  /** The property that names the entries, such as `clock-names`. */
  names?: string;
  /** Whether a provider without the `cells` property takes no arguments, rather than being a mistake. */
  optionalCells?: boolean;
  /** The stem of the nexus maps to follow: `gpio` follows `gpio-map`. */
  nexus?: string;
}

/**
 * Every entry of a list; none if it is absent. A phandle of 0 is a hole: it is left out, but keeps its index.
 * @throws DtQueryError if any entry is malformed.
 */
export function specifiersOf(node: DtNode, list: SpecifierList): Specifier[] {
  return readList(node, list, undefined);
}

/**
 * One entry of a list; undefined for a hole or past the end.
 * @throws DtQueryError if it or an earlier entry is malformed. Like Linux, it does not look at later ones.
 */
export function specifierAt(node: DtNode, list: SpecifierList, index: number): Specifier | undefined {
  return readList(node, list, index)[0];
}

function readList(node: DtNode, list: SpecifierList, only: number | undefined): Specifier[] {
  const entries: Specifier[] = [];
  const value = node.property(list.property);
  if (!value) return entries;
  const { property } = list;
  const length = value.size >>> 2;
  const names = list.names === undefined ? undefined : node.property(list.names)?.strings();

  for (let cell = 0, index = 0; cell < length && (only === undefined || index <= only); cell++, index++) {
    const phandle = value.cell(cell);
    if (phandle === 0) continue;
    const site = { node, property, cell };
    const provider = node.tree.byPhandle(phandle);
    if (!provider) throw badPhandle(site, phandle);
    const count = argumentCount(site, provider, list);
    if (cell + count >= length) throw truncated(site, count, length - cell - 1, provider);

    if (only === undefined || index === only) {
      const entry = { index, name: names?.[index], property, cell, provider, args: value.cells(cell + 1, count) };
      if (list.nexus !== undefined) followMaps(site, entry, list);
      entries.push(entry);
    }
    cell += count;
  }
  return entries;
}

function argumentCount(site: QuerySite, provider: DtNode, { cells, optionalCells }: SpecifierList): number {
  if (typeof cells === 'number') return cells;
  const count = provider.u32(cells);
  if (count === undefined && !optionalCells) throw missingCells(site, provider, cells);
  return count ?? 0;
}

function followMaps(site: QuerySite, entry: Specifier, list: SpecifierList): void {
  const property = `${list.nexus}-map`;
  for (let hops = 0; entry.provider.has(property); hops++) {
    const { provider: nexus, args } = entry;
    if (hops > MOST_HOPS) throw cycle(site, nexus);
    const target = lookUp(nexus, property, args, list);
    if (!target) throw noMapEntry(site, nexus, property, args);

    const passThrough = nexus.cells(`${property}-pass-thru`) ?? [];
    entry.provider = target.provider;
    entry.args = target.args.map((mapped, at) => {
      const kept = at < args.length ? (passThrough[at] ?? 0) : 0;
      return ((mapped & ~kept) | ((args[at] ?? 0) & kept)) >>> 0;
    });
  }
}

function lookUp(nexus: DtNode, property: string, key: readonly number[], list: SpecifierList) {
  const map = nexus.cells(property) ?? [];
  const mask = nexus.cells(`${property}-mask`) ?? [];
  for (let cell = 0; cell + key.length < map.length;) {
    const at = cell + key.length;
    const site = { node: nexus, property, cell: at };
    const provider = nexus.tree.byPhandle(map[at]!);
    if (!provider) throw badPhandle(site, map[at]!);
    const count = argumentCount(site, provider, list);
    if (at + count >= map.length) throw truncated(site, count, map.length - at - 1, provider);

    const matches = key.every((value, index) => ((value ^ map[cell + index]!) & (mask[index] ?? ~0)) === 0);
    if (matches && provider.enabled) return { provider, args: map.slice(at + 1, at + 1 + count) };
    cell = at + 1 + count;
  }
  return undefined;
}
