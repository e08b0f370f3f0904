import type { Subsystem } from '@sdk/sim';
import { chipId, fuses } from '../fuses.js';

export const system: readonly Subsystem[] = [
  chipId('tegra194', { chip: 0x19, major: 1, minor: 2 }),
  fuses(0x0382_0000, 0x1_0000),
];
