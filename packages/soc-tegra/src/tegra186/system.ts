import type { Subsystem } from '@sdk/sim';
import { chipId, fuses } from '../fuses.js';

export const system: readonly Subsystem[] = [
  chipId('tegra186', { chip: 0x18, major: 1, minor: 2 }),
  fuses(0x0382_0000, 0x1_0000),
];
