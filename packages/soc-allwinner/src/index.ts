import type { Rule } from '@sdk/run';
import { otgPortRule } from './rules/otg-port.js';
import { phyPortsRule } from './rules/phy-ports.js';
import { usbPinsRule } from './rules/usb-pins.js';

export { chips } from './chips.js';
export { replaceDriver } from './driver/interrupts.js';
export { findings } from './findings.js';

/** The mistakes around the USB 2 PHY that Linux passes over in silence. */
export const rules: readonly Rule[] = [phyPortsRule, otgPortRule, usbPinsRule];
