import { addressCellsOf, sizeCellsOf } from '../query/bus.js';
import { interruptParentOf } from '../query/interrupts.js';
import { DtQueryError } from '../query/query-error.js';
import type { DtNode } from '../tree/node.js';
import type { DtProperty } from '../tree/property.js';
import { isPhandleList, providerCellsOf, startsWithPhandle, tableOf } from './conventions.js';

/** The entries of a list of cells, by the index of each one's first cell, and which cells are phandles. */
export interface Layout {
  readonly rows: readonly number[];
  readonly phandles: readonly number[];
}

/** The layout that the bindings give a property, if it is a known one and its value fits. */
export function layoutOf(property: DtProperty): Layout | undefined {
  const { node, name, size } = property;
  if (size === 0 || size % 4) return undefined;
  const { parent } = node;
  if (name === 'reg' || name === 'assigned-addresses') {
    return parent && fixedRows(property, addressCellsOf(parent) + sizeCellsOf(parent));
  }
  if (name === 'ranges' || name === 'dma-ranges') {
    return fixedRows(property, addressCellsOf(node) + addressCellsOf(parent ?? node) + sizeCellsOf(node));
  }
  if (name === 'interrupts') return fixedRows(property, interruptCells(node) ?? size / 4);
  if (name === 'interrupt-map') {
    const key = addressCellsOf(node) + (node.u32('#interrupt-cells') ?? 1);
    return rowsOf(property, key, (to) => (to.u32('#address-cells') ?? 0) + (to.u32('#interrupt-cells') ?? 0));
  }

  const table = tableOf(name);
  if (table) return rowsOf(property, table[1], () => table[0] - table[1] - 1);
  const nexusCells = name.endsWith('-map') && `#${name.slice(0, -4)}-cells`;
  if (nexusCells && node.has(nexusCells))
    return rowsOf(property, node.u32(nexusCells) ?? 0, (to) => to.u32(nexusCells));
  // A hog names lines of its own controller.
  if (name === 'gpios' && node.has('gpio-hog')) return fixedRows(property, parent?.u32('#gpio-cells') ?? 2);
  const cells = providerCellsOf(name);
  if (cells) return rowsOf(property, 0, (to) => to.u32(cells) ?? (cells === '#gpio-cells' ? undefined : 0));
  if (startsWithPhandle(name)) return rowsOf(property, 0, () => size / 4 - 1);
  return isPhandleList(name) ? rowsOf(property, 0, () => 0) : undefined;
}

function fixedRows({ size }: DtProperty, width: number): Layout | undefined {
  if (width === 0 || (size / 4) % width) return undefined;
  return { rows: Array.from({ length: size / 4 / width }, (_, row) => row * width), phandles: [] };
}

/** Rows of `before` cells, a phandle, and as many cells as `after` says for its node. */
function rowsOf(property: DtProperty, before: number, after: (provider: DtNode) => number | undefined) {
  const length = property.size / 4;
  const rows: number[] = [];
  const phandles: number[] = [];
  let cell = 0;
  while (cell + before < length) {
    rows.push(cell);
    const phandle = property.cell((cell += before));
    if (phandle !== 0) {
      const provider = property.node.tree.byPhandle(phandle);
      const count = provider && after(provider);
      if (count === undefined) return undefined;
      phandles.push(cell);
      cell += count;
    }
    cell++;
  }
  return cell === length ? { rows, phandles } : undefined;
}

function interruptCells(node: DtNode): number | undefined {
  try {
    return interruptParentOf(node, { node, property: 'interrupts' }).u32('#interrupt-cells');
  } catch (error) {
    if (error instanceof DtQueryError) return undefined;
    throw error;
  }
}
