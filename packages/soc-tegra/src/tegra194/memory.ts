import type { Subsystem } from '@sdk/sim';

export const memory: readonly Subsystem[] = [];
