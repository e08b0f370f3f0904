import type { ChipDescription } from '@sdk/sim';

export const rcarGen2Chips: readonly ChipDescription[] = [];
