import type { Subsystem } from '@sdk/sim';
import { chipId, fuses } from '../fuses.js';

export const system: readonly Subsystem[] = [
  chipId('tegra234', { chip: 0x23, major: 4, minor: 1 }),
  fuses(0x0381_0000, 0x1_0000),
];
