import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'bus-address-conflict': {
    summary: 'Two enabled chips have one address on an I2C bus',
    explanation:
      'Linux registers the first and refuses the second with EBUSY, so its driver never probes. It is an error where that one is a supplier, such as a GPIO expander. Disable the one that is not fitted, or correct its reg.',
  },
  'node-unreached': {
    summary: 'A regulator, fan or the like stands where Linux makes no device of it',
    explanation:
      'Linux walks down from the root only through nodes such as simple-bus. It passes over a node without a compatible, with all that is under it, and logs nothing; whatever needs one of those waits for ever. Move the node to the root.',
  },
  'supplier-disabled': {
    summary: 'An enabled device depends on one that is disabled',
    explanation:
      'The consumer defers for ever, or fails, and so does all that depends on it in turn. Enable the supplier, or remove the reference if the part is not fitted.',
  },
  'pwm-refused': {
    summary: 'A PWM controller cannot make the period or polarity in a pwms entry',
    explanation:
      'Linux checks a period only when the output is enabled. A fan does that in its probe, which fails with EINVAL; a regulator or backlight probes, and never comes on. Choose a period within the range in the message, or a faster parent where the tree has put the controller on a slow clock.',
  },
};
