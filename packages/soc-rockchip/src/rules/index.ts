import type { Rule } from '@sdk/run';
import { usbPhys } from './usb-phys.js';

/** Checks of what Linux passes over on these chips. */
export const rules: readonly Rule[] = [usbPhys];
