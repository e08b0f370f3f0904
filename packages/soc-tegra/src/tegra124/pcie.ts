import type { Subsystem } from '@sdk/sim';

export const pcie: readonly Subsystem[] = [];
