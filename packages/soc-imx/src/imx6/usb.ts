import type { Subsystem } from '@sdk/sim';

export const usb: Subsystem = { blocks: [], drivers: [], build() {} };
