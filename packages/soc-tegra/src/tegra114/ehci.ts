import type { Subsystem } from '@sdk/sim';
import { usb2Controllers } from '../ehci.js';

export const ehci: readonly Subsystem[] = [usb2Controllers('tegra114', { controllers: [0, 2], pllU: 222 })];
