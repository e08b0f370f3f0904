import type { Subsystem } from '@sdk/sim';

export const pcie: Subsystem = { blocks: [], drivers: [], build() {} };
