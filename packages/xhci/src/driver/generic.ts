import { getInterrupt, mapRegisters, type Driver } from '@sdk/core';
import { addXhciHost } from './controller.js';

/** For a controller that needs no glue: one register range and one interrupt, from a tree or from platform data. */
export const genericXhciDriver: Driver = {
  name: 'generic-xhci',
  kconfig: { symbols: ['USB_XHCI_PLATFORM'] },
  compatible: ['generic-xhci'],
  probe: (device) => addXhciHost(device, { registers: mapRegisters(device), interrupt: getInterrupt(device) }),
};
