import type { ChipDescription } from '@sdk/sim';
import { chip } from './chip.js';

export { findings } from './findings.js';

/** The chips of this package. */
export const chips: readonly ChipDescription[] = [chip];
