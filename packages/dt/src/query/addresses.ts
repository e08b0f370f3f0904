import type { DtNode } from '../tree/node.js';
import { DtQueryError, truncated } from './query-error.js';

/** One entry of `reg`. */
export interface RegEntry {
  index: number;
  /** From `reg-names`. */
  name: string | undefined;
  /** The offset of the entry in the property, in cells. */
  cell: number;
  /** As written, without the flags cell of a PCI or ISA address. */
  busAddress: bigint;
  size: bigint;
  /** As the CPU sees it; undefined where no path of `ranges` leads to the root. */
  address: bigint | undefined;
}

/** One entry of `ranges` or `dma-ranges`. */
export interface RangeEntry {
  /** The offset of the entry in the property, in cells. */
  cell: number;
  childCells: number[];
  /** The parent's side as the CPU sees it. */
  address: bigint | undefined;
  size: bigint;
}

const MOST_ADDRESS_CELLS = 4;

/** Linux 6.12 takes a missing count from the nearest ancestor that has one, and from there assumes 1. */
function inheritedCount(bus: DtNode, name: string): number {
  for (let node: DtNode | undefined = bus; node; node = node.parent) {
    const count = node.u32(name);
    if (count !== undefined) return count;
  }
  return 1;
}

export const addressCellsOf = (bus: DtNode) => inheritedCount(bus, '#address-cells');
export const sizeCellsOf = (bus: DtNode) => inheritedCount(bus, '#size-cells');

function joinCells(cells: readonly number[], start: number, end: number): bigint {
  if (end <= start) return 0n;
  const low = BigInt(cells[end - 1] ?? 0);
  const high = end - start > 1 ? cells[end - 2] : 0;
  return high ? (BigInt(high) << 32n) | low : low;
}

/** How the addresses on a bus's child side are written. */
class Bus {
  readonly addressCells: number;
  readonly sizeCells: number;
  private readonly kind: 'pci' | 'isa' | 'flags' | 'plain';

  constructor(node: DtNode) {
    this.addressCells = addressCellsOf(node);
    this.sizeCells = sizeCellsOf(node);
    if (this.addressCells === 3) this.kind = isPciBus(node) ? 'pci' : 'flags';
    else this.kind = this.addressCells === 2 && node.baseName === 'isa' ? 'isa' : 'plain';
  }

  get translatable(): boolean {
    return this.addressCells > 0 && this.addressCells <= MOST_ADDRESS_CELLS && this.sizeCells > 0;
  }

  /** Which of the bus's address spaces an address is in. */
  space(cells: readonly number[], start: number): number {
    const flags = cells[start] ?? 0;
    // PCI's 32-bit and 64-bit memory are one space.
    if (this.kind === 'pci') return Math.min((flags >>> 24) & 3, 2);
    if (this.kind === 'isa') return flags & 1;
    return this.kind === 'flags' ? flags : 0;
  }

  address(cells: readonly number[], start: number): bigint {
    return joinCells(cells, this.kind === 'plain' ? start : start + 1, start + this.addressCells);
  }
}

function isPciBus(node: DtNode): boolean {
  return ['pci', 'pciex', 'vci', 'ht'].includes(node.string('device_type') ?? '') || node.baseName === 'pcie';
}

/** Takes an address on the child side of `bus`, such as a PCI address of three cells, to a CPU address. */
export function translateAddress(bus: DtNode, cells: readonly number[]): bigint | undefined {
  return translate(bus, new Bus(bus), cells, 0, 'ranges');
}

function translate(node: DtNode, bus: Bus, cells: readonly number[], start: number, through: string) {
  let space = bus.space(cells, start);
  let address = bus.address(cells, start);
  for (; bus.translatable; node = node.parent) {
    if (!node.parent) return address;
    const outer = new Bus(node.parent);
    // A bus passes DMA straight through unless it says otherwise.
    const ranges = node.cells(through) ?? (through === 'dma-ranges' ? [] : undefined);
    if (!ranges) return undefined;
    if (ranges.length > 0) {
      const entry = findRange(ranges, bus, outer, space, address);
      if (entry === undefined) return undefined;
      address += outer.address(ranges, entry + bus.addressCells) - bus.address(ranges, entry);
      space = outer.space(ranges, entry + bus.addressCells);
    }
    bus = outer;
  }
  return undefined;
}

function findRange(ranges: number[], bus: Bus, outer: Bus, space: number, address: bigint): number | undefined {
  const width = bus.addressCells + outer.addressCells + bus.sizeCells;
  for (let at = 0; at + width <= ranges.length; at += width) {
    const offset = address - bus.address(ranges, at);
    const size = joinCells(ranges, at + width - bus.sizeCells, at + width);
    if (offset >= 0n && offset < size && bus.space(ranges, at) === space) return at;
  }
  return undefined;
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
  const cells = node.cells('reg');
  if (!cells?.length || !node.parent) return [];
  const bus = new Bus(node.parent);
  const width = bus.addressCells + bus.sizeCells;
  if (width === 0 || cells.length < width) checkWidth(node, 'reg', cells.length, width);

  const names = node.strings('reg-names');
  const entries: RegEntry[] = [];
  for (let cell = 0; cell + width <= cells.length; cell += width) {
    entries.push({
      index: entries.length,
      name: names?.[entries.length],
      cell,
      busAddress: bus.address(cells, cell),
      size: joinCells(cells, cell + bus.addressCells, cell + width),
      address: translate(node.parent, bus, cells, cell, 'ranges'),
    });
  }
  return entries;
}

/**
 * The windows that a bus opens onto its parent. None for an absent or empty property.
 * @throws DtQueryError if the property is not a whole number of entries.
 */
export function rangesOf(node: DtNode, property = 'ranges'): RangeEntry[] {
  const cells = node.cells(property);
  if (!cells?.length || !node.parent) return [];
  const { addressCells, sizeCells } = new Bus(node);
  const outer = new Bus(node.parent);
  const width = addressCells + outer.addressCells + sizeCells;
  checkWidth(node, property, cells.length, width);

  const through = property === 'dma-ranges' ? property : 'ranges';
  const entries: RangeEntry[] = [];
  for (let cell = 0; cell < cells.length; cell += width) {
    entries.push({
      cell,
      childCells: cells.slice(cell, cell + addressCells),
      address: translate(node.parent, outer, cells, cell + addressCells, through),
      size: joinCells(cells, cell + width - sizeCells, cell + width),
    });
  }
  return entries;
}
