import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'pwm-conflict': {
    summary: 'Two consumers name one PWM channel',
    explanation:
      'A channel has one owner, and the second to ask gets EBUSY. Which one that is depends on the order of probing. Move one to the channel that it is wired to, or disable it.',
  },
};
