import type { ChipDescription } from '@sdk/sim';

export const exynos4Chips: readonly ChipDescription[] = [];
