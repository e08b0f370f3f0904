import type { Subsystem } from '@sdk/sim';
import { chipId, fuses } from '../fuses.js';
import { pinControllers, pinStates } from '../pinmux/subsystem.js';
import { alwaysOnPmc } from '../pmc.js';

export const system: readonly Subsystem[] = [
  chipId('tegra194', { chip: 0x19, major: 1, minor: 2 }),
  fuses(0x0382_0000, 0x1_0000),
  alwaysOnPmc('tegra194'),
  pinControllers('tegra194', 0x1_7000),
  pinStates,
];
