import type { DtNode } from '../tree/node.js';
import { Bus, joinCells, type RegEntry } from './bus.js';
import { DtQueryError, truncated } from './query-error.js';

export type { RegEntry };

/** One entry of `ranges` or `dma-ranges`. */
export interface RangeEntry {
  /** The offset of the entry in the property, in cells. */
  cell: number;
  childCells: number[];
  /** The parent's side as the CPU sees it. */
  address: bigint | undefined;
  size: bigint;
}

/** Takes an address on the child side of `bus`, such as a PCI address of three cells, to a CPU address. */
export function translateAddress(bus: DtNode, cells: readonly number[]): bigint | undefined {
  return Bus.of(bus).translate(cells, 0);
}

function checkWidth(node: DtNode, property: string, length: number, width: number): void {
  if (width === 0) {
    const message = `${property} of ${node.path} cannot be read: #address-cells and #size-cells are both 0`;
    throw new DtQueryError({ node, property }, 'bad-cells', message, node.parent);
  }
  const left = length % width;
  if (left) throw truncated({ node, property, cell: length - left }, width, left);
}

/**
 * The entries of `reg`, translated through every `ranges` above.
 * @throws DtQueryError if it has not even one whole entry. As in Linux, cells after the last whole one are ignored.
 */
export function regsOf(node: DtNode): RegEntry[] {
  if (!node.parent || !node.has('reg')) return [];
  const bus = Bus.of(node.parent);
  let entries = bus.regs.get(node);
  if (!entries) bus.regs.set(node, (entries = readRegs(node, bus)));
  return entries.map(copyOf);
}

const copyOf = (entry: RegEntry): RegEntry => ({ ...entry });

function readRegs(node: DtNode, bus: Bus): RegEntry[] {
  const cells = node.cells('reg');
  if (!cells?.length) return [];
  const width = bus.addressCells + bus.sizeCells;
  if (width === 0 || cells.length < width) checkWidth(node, 'reg', cells.length, width);

  const names = node.property('reg-names')?.strings();
  const entries: RegEntry[] = [];
  for (let cell = 0; cell + width <= cells.length; cell += width) {
    entries.push({
      index: entries.length,
      name: names?.[entries.length],
      cell,
      busAddress: bus.address(cells, cell),
      size: joinCells(cells, cell + bus.addressCells, cell + width),
      address: bus.translate(cells, cell),
    });
  }
  return entries;
}

/**
 * The windows that a bus opens onto its parent. None for an absent or empty property.
 * @throws DtQueryError if the property is not a whole number of entries.
 */
export function rangesOf(node: DtNode, property = 'ranges', { skipsPartialEntry = false } = {}): RangeEntry[] {
  const cells = node.cells(property);
  if (!cells?.length || !node.parent) return [];
  const { addressCells, sizeCells } = Bus.of(node);
  const outer = Bus.of(node.parent);
  const width = addressCells + outer.addressCells + sizeCells;
  if (!skipsPartialEntry || width === 0) checkWidth(node, property, cells.length, width);

  const through = property === 'dma-ranges' ? property : 'ranges';
  const entries: RangeEntry[] = [];
  for (let cell = 0; cell + width <= cells.length; cell += width) {
    entries.push({
      cell,
      childCells: cells.slice(cell, cell + addressCells),
      address: outer.translate(cells, cell + addressCells, through),
      size: joinCells(cells, cell + width - sizeCells, cell + width),
    });
  }
  return entries;
}
