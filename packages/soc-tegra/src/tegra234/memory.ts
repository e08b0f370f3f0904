import type { Subsystem } from '@sdk/sim';
import { streamControllers } from '../memory.js';

export const memory: readonly Subsystem[] = [
  streamControllers('tegra234', {
    'smmu-niso0': [
      [0x1200_0000, 170],
      [0x1100_0000, 232],
    ],
    'smmu-niso1': [
      [0x0800_0000, 238],
      [0x0700_0000, 242],
    ],
    'smmu-iso': [[0x1000_0000, 240]],
  }),
];
