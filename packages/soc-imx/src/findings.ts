import type { Catalogue } from '@sdk/core';
import { findings as pcie } from './pcie/findings.js';
import { chipIdeaFindings } from './chipidea/findings.js';
import { findings as pins } from './pins/findings.js';
import { findings as usb3 } from './usb3/findings.js';

/** What the findings of these chips' drivers and models mean, for `bringup explain`. */
export const findings: Catalogue = {
  ...pcie,
  ...pins,
  ...usb3,
  ...chipIdeaFindings,
};
