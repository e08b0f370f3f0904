import type { Rule } from '@sdk/run';
import { remuxedLines } from './remuxed-lines.js';
import { unlistedDomains } from './unlisted-domains.js';
import { usbPhys } from './usb-phys.js';
import { usbSupplies } from './usb-supplies.js';

/** Checks of what Linux passes over on these chips. */
export const rules: readonly Rule[] = [usbPhys, usbSupplies, remuxedLines, unlistedDomains];
