import type { ChipDescription } from '@sdk/sim';
import { exynos4Chips } from '@sdk/soc-exynos4';
import { jz4740Chips } from '@sdk/soc-jz4740';
import { rcarGen2Chips } from '@sdk/soc-rcar-gen2';
import { tegraChips } from '@sdk/soc-tegra';

/** The chips that are modelled. On any other, every device is assumed. */
export const builtInChips: readonly ChipDescription[] = [
  ...tegraChips,
  ...exynos4Chips,
  ...jz4740Chips,
  ...rcarGen2Chips,
];

export interface ChipSummary {
  name: string;
  /** The root compatibles that choose it. */
  compatible: string[];
  /** The drivers that run on its models. */
  drivers: string[];
  /** The blocks that a tree is checked against. */
  blocks: string[];
}

/** The chips that a tree can be booted on: those given, then the built-in ones. */
export function modelledChips({ chips = [] }: { readonly chips?: readonly ChipDescription[] } = {}): ChipSummary[] {
  return [...chips, ...builtInChips].map(({ name, compatible, subsystems }) => ({
    name,
    compatible: [...compatible],
    drivers: [...new Set(subsystems.flatMap(({ drivers }) => drivers.map((driver) => driver.name)))],
    blocks: subsystems.flatMap(({ blocks }) => blocks.map((block) => block.name)),
  }));
}
