import type { Driver } from '@sdk/core';
import { powerUpPlatformHost } from '@sdk/ehci';
import { addOhciHost } from './controller.js';

/** Linux's ohci-platform. It takes its clocks, resets and PHYs as `genericEhciDriver` does. */
export const genericOhciDriver: Driver = {
  name: 'generic-ohci',
  kconfig: { symbols: ['USB_OHCI_HCD_PLATFORM'] },
  compatible: ['generic-ohci'],
  properties: ['no-big-frame-no', 'num-ports', 'remote-wakeup-connected', 'tpl-support'],
  probe: (device) => addOhciHost(device, powerUpPlatformHost(device)),
};
