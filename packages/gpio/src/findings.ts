import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'gpio-conflict': {
    summary: 'Two owners name one GPIO line',
    explanation:
      'The second to ask gets EBUSY. Regulators may share an enable line, and so may the two halves of a USB hub and some pairs of amplifiers. It is a warning where one of the two is assumed, since its driver may never ask for the line. It does no harm between alternative parts, of which only one is fitted.',
  },
  'gpio-hog-ignored': {
    summary: 'A GPIO hog has no effect',
    explanation:
      'Linux skips a hog that has no direction, or that names a line which the controller lacks, so the line stays as the bootloader left it.',
  },
};
