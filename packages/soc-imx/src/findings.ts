import type { Catalogue } from '@sdk/core';
import { findings as ehci } from '@sdk/ehci';

/** What the findings of this chip's drivers and models mean, for `bringup explain`. */
export const findings: Catalogue = {
  ...ehci,
  'imx-phy-speed': {
    summary: 'A USB 2 PHY is asked for SuperSpeed',
    explanation: 'Linux ignores the property, and devices enumerate at high speed.',
  },
};
