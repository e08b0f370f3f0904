import type { Subsystem } from '@sdk/sim';
import { systemControllers } from '../system.js';

export const system: readonly Subsystem[] = [systemControllers('tegra124')];
