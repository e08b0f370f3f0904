import type { Subsystem } from '@sdk/sim';
import { fuses } from '../fuses.js';
import { hotResetController } from '../memory.js';
import { pinStates } from '../pinmux/subsystem.js';
import { systemControllers } from '../system.js';

export const system: readonly Subsystem[] = [
  systemControllers('tegra124'),
  hotResetController('tegra124'),
  fuses(0x7000_f800, 0x400),
  pinStates,
];
