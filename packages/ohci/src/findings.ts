import type { Catalogue } from '@sdk/core';
import { findings as ehci } from '@sdk/ehci';

/** What the findings of this package mean, with those of the EHCI that it is paired with. */
export const findings: Catalogue = {
  ...ehci,
  'ohci-died': {
    summary: 'An OHCI controller stopped with an unrecoverable error',
    explanation:
      'The controller could not reach its lists in memory. Linux logs "OHCI Unrecoverable Error, disabled" and drops every device on the bus. Check the IOMMU and the clocks of the node.',
  },
};
