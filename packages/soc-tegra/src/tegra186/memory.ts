import type { Subsystem } from '@sdk/sim';
import { streamControllers } from '../memory.js';

export const memory: readonly Subsystem[] = [streamControllers('tegra186', { smmu: [[0x1200_0000, 170]] })];
