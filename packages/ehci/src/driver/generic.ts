import { DeviceError, type Driver } from '@sdk/core';
import { CAPLENGTH } from '../registers.js';
import { addEhciHost } from './controller.js';
import { powerUpPlatformHost } from './platform.js';

/**
 * Linux's ehci-platform, for a controller that needs no glue. It takes one register range and one interrupt, and
 * whichever clocks, resets and PHYs are listed.
 */
export const genericEhciDriver: Driver = {
  name: 'generic-ehci',
  kconfig: { symbols: ['USB_EHCI_HCD_PLATFORM'] },
  compatible: ['generic-ehci'],
  properties: ['companion', 'has-transaction-translator', 'needs-reset-on-resume', 'spurious-oc', 'tpl-support'],
  probe(device) {
    const resources = powerUpPlatformHost(device);
    // Linux checks no version, and waits for a halted bit that is not there.
    if (resources.registers.read(CAPLENGTH).length === 0) {
      throw new DeviceError('ETIMEDOUT', 'timed out waiting for the controller to halt: its registers read as zero');
    }
    addEhciHost(device, resources);
  },
};
