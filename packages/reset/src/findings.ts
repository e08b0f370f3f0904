import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'reset-conflict': {
    summary: 'Two devices ask for one reset, and one of them needs it alone',
    explanation: 'The second request fails with EBUSY. Usually one of the two was copied from another block.',
  },
};
