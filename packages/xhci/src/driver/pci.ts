import type { Driver } from '@sdk/core';
import { getPciInterrupts, pciFunctionOf, pciMatch } from '@sdk/pci';
import { XHCI_PCI_CLASS } from '../registers/capability.js';
import { addXhciHost } from './controller.js';

/** For any xHCI controller that is a PCI function. */
export const pciXhciDriver: Driver = {
  name: 'xhci-pci',
  kconfig: { symbols: ['USB_XHCI_PCI'] },
  compatible: [pciMatch({ classCode: XHCI_PCI_CLASS })],
  probe(device) {
    const pci = pciFunctionOf(device);
    pci.enable(device);
    addXhciHost(device, { registers: pci.mapBar(device, 0), interrupt: getPciInterrupts(device).lines[0] });
  },
};
