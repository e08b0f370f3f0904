import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'block-not-ready': {
    summary: 'A driver touches a block that is unclocked, unpowered or in reset',
    explanation:
      'On hardware this is a bus error or a hang. The driver enabled what its node lists, so the node lacks a clock, reset or power domain that the block needs.',
  },
  'bus-error': {
    summary: 'A driver touches an address at which nothing answers',
    explanation: "On hardware this is an external abort. The node's reg, or the ranges of a bus above it, is wrong.",
  },
};
