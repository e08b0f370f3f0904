import type { Subsystem } from '@sdk/sim';

export const control: readonly Subsystem[] = [];
