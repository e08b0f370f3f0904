import type { Subsystem } from '@sdk/sim';
import { chipId, fuses } from '../fuses.js';
import { pinStates } from '../pinmux/subsystem.js';
import { alwaysOnPmc } from '../pmc.js';

export const system: readonly Subsystem[] = [
  chipId('tegra186', { chip: 0x18, major: 1, minor: 2 }),
  fuses(0x0382_0000, 0x1_0000),
  alwaysOnPmc('tegra186'),
  pinStates,
];
