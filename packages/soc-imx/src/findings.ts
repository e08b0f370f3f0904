import type { Catalogue } from '@sdk/core';
import { findings as pins } from './pins/findings.js';

/** What the findings of these chips' drivers and models mean, for `bringup explain`. */
export const findings: Catalogue = {
  ...pins,
};
