// The controller's node, read as Linux reads it. The driver, its audit and the model's slots all go by this.
import type { DtNode } from '@sdk/dt';
import type { PcieVariant, Split } from './variants.js';

export const NUM_LANES = 'nvidia,num-lanes';

/** A root port, as the tree describes it. */
export interface PortNode {
  readonly node: DtNode;
  /** From 0, which is one less than its device number. */
  readonly index: number;
  readonly width: number;
}

/** The device number in a child's `reg`; undefined if that has no whole entry. */
export function deviceNumberOf(node: DtNode): number | undefined {
  const cells = node.cells('reg') ?? [];
  return cells.length < 5 ? undefined : ((cells[0] ?? 0) >>> 11) & 31;
}

/** The children that are root ports of this chip, enabled or not. */
export function portsOf(host: DtNode, variant: PcieVariant): PortNode[] {
  return host.children.flatMap((node) => {
    const index = (deviceNumberOf(node) ?? 0) - 1;
    return variant.ports[index] ? [{ node, index, width: node.u32(NUM_LANES) ?? 0 }] : [];
  });
}

/** The lanes that the tree gives each port of the chip. A disabled port counts, and one that has no node has none. */
export const widthsOf = (ports: readonly PortNode[], variant: PcieVariant): number[] =>
  variant.ports.map((_, index) => ports.reduce((all, port) => (port.index === index ? all | port.width : all), 0));

/** Undefined if the chip cannot share its lanes out in that way. */
export function splitOf(ports: readonly PortNode[], variant: PcieVariant): Split | undefined {
  const wanted = widthsOf(ports, variant).join();
  return variant.splits.find(({ widths }) => widths.join() === wanted);
}

/** The supplies that the enabled ports need. Lanes are counted off in the order of the nodes. */
export function suppliesFor(ports: readonly PortNode[], { supplies, laneSupplies = [] }: PcieVariant): string[] {
  let next = 0;
  const spans = ports.flatMap(({ node, width }) => {
    const start = next;
    next += width;
    return node.enabled && width > 0 ? [{ start, end: next }] : [];
  });
  const used = laneSupplies.filter(({ first, last }) => spans.some(({ start, end }) => start <= last && end > first));
  return [...supplies, ...used.flatMap(({ names }) => names)];
}
