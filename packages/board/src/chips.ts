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
