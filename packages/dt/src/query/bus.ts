import type { DtNode } from '../tree/node.js';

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

export function joinCells(cells: readonly number[], start: number, end: number): bigint {
  if (end <= start) return 0n;
  const low = BigInt(cells[end - 1] ?? 0);
  const high = end - start > 1 ? cells[end - 2] : 0;
  return high ? (BigInt(high) << 32n) | low : low;
}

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

type Through = 'ranges' | 'dma-ranges';

/** A stretch of one of a bus's address spaces, and where it lies on the bus above. */
interface Window {
  readonly space: number;
  readonly start: bigint;
  readonly end: bigint;
  readonly outerSpace: number;
  readonly shift: bigint;
}

/** How the addresses on a node's child side are written, and where they lead. */
export class Bus {
  readonly addressCells: number;
  readonly sizeCells: number;
  /** The `reg` of each child that has been asked for. */
  readonly regs = new Map<DtNode, readonly RegEntry[]>();
  private readonly kind: 'pci' | 'isa' | 'flags' | 'plain';
  private readonly outer: Bus | undefined;
  private readonly windows: Partial<Record<Through, readonly Window[] | 'all'>> = {};

  /** Every device on a bus asks the same of it, so the tree keeps it until it is edited. */
  static of(node: DtNode): Bus {
    const buses = (node.tree.buses ??= new Map<DtNode, Bus>());
    let bus = buses.get(node);
    if (!bus) buses.set(node, (bus = new Bus(node)));
    return bus;
  }

  private constructor(private readonly node: DtNode) {
    this.addressCells = addressCellsOf(node);
    this.sizeCells = sizeCellsOf(node);
    this.outer = node.parent && Bus.of(node.parent);
    if (this.addressCells === 3) this.kind = isPciBus(node) ? 'pci' : 'flags';
    else this.kind = this.addressCells === 2 && node.baseName === 'isa' ? 'isa' : 'plain';
  }

  /** The address that starts at a cell, as written. */
  address(cells: readonly number[], start: number): bigint {
    return joinCells(cells, this.kind === 'plain' ? start : start + 1, start + this.addressCells);
  }

  /** The address that starts at a cell, as the CPU sees it. */
  translate(cells: readonly number[], start: number, through: Through = 'ranges'): bigint | undefined {
    return this.toRoot(this.space(cells, start), this.address(cells, start), through);
  }

  private toRoot(space: number, address: bigint, through: Through): bigint | undefined {
    const { outer, addressCells, sizeCells } = this;
    if (addressCells === 0 || addressCells > MOST_ADDRESS_CELLS || sizeCells === 0) return undefined;
    if (!outer) return address;
    const windows = (this.windows[through] ??= this.readWindows(outer, through));
    if (windows === 'all') return outer.toRoot(space, address, through);
    const window = windows.find((each) => each.space === space && address >= each.start && address < each.end);
    return window && outer.toRoot(window.outerSpace, address + window.shift, through);
  }

  private readWindows(outer: Bus, through: Through): readonly Window[] | 'all' {
    const cells = this.node.cells(through);
    // A bus passes DMA straight through unless it says otherwise.
    if (!cells) return through === 'dma-ranges' ? 'all' : [];
    if (cells.length === 0) return 'all';
    const windows: Window[] = [];
    const width = this.addressCells + outer.addressCells + this.sizeCells;
    for (let at = 0; at + width <= cells.length; at += width) {
      const start = this.address(cells, at);
      windows.push({
        space: this.space(cells, at),
        start,
        end: start + joinCells(cells, at + width - this.sizeCells, at + width),
        outerSpace: outer.space(cells, at + this.addressCells),
        shift: outer.address(cells, at + this.addressCells) - start,
      });
    }
    return windows;
  }

  /** Which of the bus's address spaces an address is in. */
  private space(cells: readonly number[], start: number): number {
    const flags = cells[start] ?? 0;
    // PCI's 32-bit and 64-bit memory are one space.
    if (this.kind === 'pci') return Math.min((flags >>> 24) & 3, 2);
    if (this.kind === 'isa') return flags & 1;
    return this.kind === 'flags' ? flags : 0;
  }
}

function isPciBus(node: DtNode): boolean {
  return ['pci', 'pciex', 'vci', 'ht'].includes(node.string('device_type') ?? '') || node.baseName === 'pcie';
}
