import type { Subsystem } from '@sdk/sim';
import { streamControllers } from '../memory.js';

export const memory: readonly Subsystem[] = [
  streamControllers('tegra194', {
    smmu: [
      [0x1200_0000, 170],
      [0x1100_0000, 232],
    ],
    'smmu-iso': [[0x1000_0000, 240]],
  }),
];
