import type { Subsystem } from '@sdk/sim';

export const ehci: readonly Subsystem[] = [];
