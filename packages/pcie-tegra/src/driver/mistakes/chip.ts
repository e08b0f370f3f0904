import type { DtNode } from '@sdk/dt';
import { VARIANTS, type PcieVariant } from '../../variants.js';
import type { Mistake } from './ports.js';

/** A node that Linux drives with the data of another chip than the board's. */
export function foreignChip(node: DtNode, { chip }: PcieVariant): Mistake | undefined {
  const board = node.tree.root.compatible.map((name) => name.replace('tegra132', 'tegra124'));
  const actual = Object.keys(VARIANTS).find((name) => board.includes(`nvidia,${name}`));
  if (!actual || actual === chip) return undefined;
  return {
    id: 'pcie-tegra-wrong-chip',
    message: `${node.name} is driven as the PCIe host of ${chip}, on a ${actual} board`,
    at: { node, property: 'compatible' },
    fix: `set compatible = "nvidia,${actual}-pcie"`,
  };
}
