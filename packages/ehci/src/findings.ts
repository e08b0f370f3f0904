import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'ehci-died': {
    summary: 'an EHCI controller stopped with a fatal error',
    explanation:
      'The controller could not reach its schedules in memory, or stopped answering. Linux logs "HC died; cleaning up" and drops every device on the bus. Check the IOMMU and the clocks of the node.',
  },
};
