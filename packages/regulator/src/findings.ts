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
  'gpio-regulator-unnamed': {
    summary: 'A GPIO regulator has no regulator-name',
    explanation: 'Its driver fails with ENOMEM, and everything that it supplies waits for ever. Add regulator-name.',
  },
  'regulator-constraints': {
    summary: "Linux refuses a regulator's voltage or current limits",
    explanation:
      'Limits come in pairs, the lowest first, and must allow one of the states that the regulator has. With voltage limits, a GPIO regulator must also start in one of its states, and its lines start high unless gpios-states says otherwise. The probe fails with EINVAL, and all that it supplies waits for ever.',
  },
  'regulator-coupling': {
    summary: 'Linux refuses how two regulators are coupled',
    explanation:
      'Each must name the other in regulator-coupled-with, with the same regulator-coupled-max-spread, and be always on. Otherwise its probe fails, and all that either of them supplies waits for ever.',
  },
  'supply-cycle': {
    summary: 'A regulator is, through others, its own input',
    explanation:
      'Linux cannot resolve the chain, so none of these rails can be used. One vin-supply names the wrong rail.',
  },
};
