import type { Subsystem } from '@sdk/sim';

export const system: readonly Subsystem[] = [];
