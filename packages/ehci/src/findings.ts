import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'ehci-died': {
    summary: 'an EHCI controller stopped with a fatal error',
    explanation:
      'The controller could not reach its schedules in memory, or stopped answering. Linux logs "HC died; cleaning up" and drops every device on the bus. Check the IOMMU and the clocks of the node.',
  },
  'usb-host-big-endian': {
    summary: 'A little-endian EHCI or OHCI controller is described as big-endian',
    explanation:
      'A kernel without big-endian support logs "CONFIG_USB_EHCI_BIG_ENDIAN_MMIO not set" and fails the probe. One that has it reads every register with its bytes swapped.',
  },
};
