import type { ChipDescription } from '@sdk/sim';
import { chip } from './chip.js';

/** What `bringup --plugin` loads. */
export const chips: readonly ChipDescription[] = [chip];

/** This package's own findings, for `bringup explain`. */
export const findings = {
  'acme100-phy-speed': {
    summary: 'A USB 2 PHY is asked for SuperSpeed',
    explanation: 'Linux ignores the property, and devices enumerate at high speed.',
  },
};
