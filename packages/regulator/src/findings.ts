import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'fixed-regulator-unnamed': {
    summary: 'A fixed regulator has no regulator-name',
    explanation: 'Its driver fails with ENOMEM, and everything that it supplies waits for ever. Add regulator-name.',
  },
  'fixed-regulator-with-range': {
    summary: 'A fixed regulator has different minimum and maximum voltages',
    explanation:
      'Its probe fails with EINVAL, and all that it supplies waits for ever. Give both limits the same value.',
  },
  'supply-cycle': {
    summary: 'A regulator is, through others, its own input',
    explanation:
      'Linux cannot resolve the chain, so none of these rails can be used. One vin-supply names the wrong rail.',
  },
};
