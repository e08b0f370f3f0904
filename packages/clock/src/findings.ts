import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'clock-found-by-name': {
    summary: 'A node does not list a clock properly, and its driver finds it by a global name',
    explanation:
      'Some older clock drivers also register a few clocks under names that any device can ask for, and Linux falls back on those. The device works, but the tree breaks its binding, and fails under a bootloader or kernel without that table.',
  },
};
