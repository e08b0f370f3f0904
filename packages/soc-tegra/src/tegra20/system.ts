import type { Subsystem } from '@sdk/sim';
import { hotResetController } from '../memory.js';
import { systemControllers } from '../system.js';

export const system: readonly Subsystem[] = [systemControllers('tegra20'), hotResetController('tegra20')];
