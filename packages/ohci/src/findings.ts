import type { Catalogue } from '@sdk/core';
import { findings as ehci } from '@sdk/ehci';

/** What the findings of this package mean, with those of the EHCI that it is paired with. */
export const findings: Catalogue = {
  ...ehci,
  'usb-companion-disabled': {
    summary: 'Only one controller of an EHCI and OHCI pair is enabled',
    explanation:
      'An EHCI hands low- and full-speed devices to its companion, so without the OHCI a keyboard or mouse in that port is dead, and Linux logs nothing. Boards leave the OHCI off on purpose where the port has a hub or a high-speed chip on it, mostly without describing that. So this is a note, which is left out where the EHCI has a device node under it. Without the EHCI, every device runs at 12 Mb/s.',
  },
  'ohci-died': {
    summary: 'An OHCI controller stopped with an unrecoverable error',
    explanation:
      'The controller could not reach its lists in memory. Linux logs "OHCI Unrecoverable Error, disabled" and drops every device on the bus. Check the IOMMU and the clocks of the node.',
  },
};
