import type { ChipDescription } from '@sdk/sim';

export const jz4740Chips: readonly ChipDescription[] = [];
