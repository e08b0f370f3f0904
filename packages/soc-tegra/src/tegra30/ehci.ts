import type { Subsystem } from '@sdk/sim';
import { usb2Controllers } from '../ehci.js';

export const ehci: readonly Subsystem[] = [usb2Controllers('tegra30', { controllers: [0, 1, 2], pllU: 190 })];
