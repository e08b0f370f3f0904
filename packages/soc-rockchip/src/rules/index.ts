import type { Rule } from '@sdk/run';
import { remuxedLines } from './remuxed-lines.js';
import { unlistedDomains } from './unlisted-domains.js';
import { usbPhys } from './usb-phys.js';

/** Checks of what Linux passes over on these chips. */
export const rules: readonly Rule[] = [usbPhys, remuxedLines, unlistedDomains];
