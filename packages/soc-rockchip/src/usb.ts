import type { Subsystem } from '@sdk/sim';
import type { Soc } from './soc.js';

/** The USB 2 PHYs (`usb2phy0`…), the EHCI and OHCI pairs, and the DWC3s (`usb3otg0`…). */
export const usb: (soc: Soc) => Subsystem = () => ({ blocks: [], drivers: [], build() {} });
