import { getInterrupt, mapRegisters, type Driver } from '@sdk/core';
import { addEhciHost } from './controller.js';

/** For a controller that needs no glue: one register range and one interrupt, from a tree or from platform data. */
export const genericEhciDriver: Driver = {
  name: 'generic-ehci',
  compatible: ['generic-ehci'],
  probe: (device) => addEhciHost(device, { registers: mapRegisters(device), interrupt: getInterrupt(device) }),
};
