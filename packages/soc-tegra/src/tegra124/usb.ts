import type { Subsystem } from '@sdk/sim';

export const usb: readonly Subsystem[] = [];
