import type { ChipDescription } from '@sdk/sim';
import { tegraChips } from '@sdk/soc-tegra';

/** The chips that are modelled. On any other, every device is assumed. */
export const builtInChips: readonly ChipDescription[] = [...tegraChips];
