import type { DtNode } from '../tree/node.js';

/** Why a query could not read a property. */
export type QueryFailure =
  /** A phandle that no node has. */
  | 'bad-phandle'
  /** The provider does not say how many cells it takes. */
  | 'missing-cells'
  /** A cell count that is absurd, or that contradicts another. */
  | 'bad-cells'
  /** The property ends in the middle of an entry. */
  | 'truncated'
  /** Nothing in an `interrupt-map` or other nexus map matches. */
  | 'no-map-entry'
  /** No interrupt controller is above the node. */
  | 'no-parent'
  | 'cycle';

export interface QuerySite {
  readonly node: DtNode;
  readonly property: string;
  readonly cell?: number;
}

/** A property that a query needs is malformed. `node`, `property` and `cell` say where. */
export class DtQueryError extends Error {
  override readonly name = 'DtQueryError';
  readonly node: DtNode;
  readonly property: string;
  /** The offset in cells, within the property, of the entry at fault. */
  readonly cell: number | undefined;
  readonly reason: QueryFailure;
  readonly provider: DtNode | undefined;

  /** @internal */
  constructor(site: QuerySite, reason: QueryFailure, message: string, provider?: DtNode) {
    super(message);
    this.node = site.node;
    this.property = site.property;
    this.cell = site.cell;
    this.reason = reason;
    this.provider = provider;
  }
}

/** The answer to a query, or undefined if a property that it needs is malformed. */
export function ifReadable<T>(query: () => T): T | undefined {
  try {
    return query();
  } catch (error) {
    if (error instanceof DtQueryError) return undefined;
    throw error;
  }
}

export const countCells = (count: number) => `${count} ${count === 1 ? 'cell' : 'cells'}`;

export function badPhandle(site: QuerySite, phandle: number): DtQueryError {
  const message = `${site.property} of ${site.node.path} has 0x${phandle.toString(16)} where a phandle belongs, and no node has that phandle`;
  return new DtQueryError(site, 'bad-phandle', message);
}

export function missingCells(site: QuerySite, provider: DtNode, cells: string): DtQueryError {
  const message = `${site.property} of ${site.node.path} refers to ${provider.path}, which has no ${cells}`;
  return new DtQueryError(site, 'missing-cells', message, provider);
}

export function truncated(site: QuerySite, needed: number, left: number, provider?: DtNode): DtQueryError {
  const taker = provider ? `${provider.path} takes` : 'an entry takes';
  const message = `${site.property} of ${site.node.path} stops short: ${taker} ${countCells(needed)}, and the last entry has ${left}`;
  return new DtQueryError(site, 'truncated', message, provider);
}

export function noMapEntry(site: QuerySite, nexus: DtNode, map: string, key: readonly number[]): DtQueryError {
  const message = `${site.property} of ${site.node.path} goes through the ${map} of ${nexus.path}, which has no entry for <${key.join(' ')}>`;
  return new DtQueryError(site, 'no-map-entry', message, nexus);
}

export function cycle(site: QuerySite, through: DtNode): DtQueryError {
  const message = `${site.property} of ${site.node.path} goes round in a circle through ${through.path}`;
  return new DtQueryError(site, 'cycle', message, through);
}

/** No real chain of parents or maps is this long. */
export const MOST_HOPS = 512;
