import type { Rule } from '@sdk/run';
import { perstPolarity } from './pcie/perst-rule.js';
import { padRules } from './pins/rules.js';
import { usb3Rules } from './usb3/rules.js';

export { chips } from './chips.js';
export { findings } from './findings.js';
export { usbIdPadOf } from './pins/id-pad.js';

/** The checks that span several devices of these chips. */
export const rules: readonly Rule[] = [padRules, usb3Rules, perstPolarity];
