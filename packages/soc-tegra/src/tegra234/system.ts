import type { Subsystem } from '@sdk/sim';
import { chipId, fuses } from '../fuses.js';
import { pinControllers, pinStates } from '../pinmux/subsystem.js';
import { alwaysOnPmc } from '../pmc.js';

export const system: readonly Subsystem[] = [
  chipId('tegra234', { chip: 0x23, major: 4, minor: 1 }),
  fuses(0x0381_0000, 0x1_0000),
  alwaysOnPmc('tegra234'),
  pinControllers('tegra234', 0x1_9100),
  pinStates,
];
