import type { Layout } from '@sdk/chipidea';
import type { Scope } from '@sdk/core';

/** What differs between the chips' USB 2 PHYs. */
export interface PhyVariant {
  readonly layout: Layout;
  /** From Tegra30 on, they are in the clock controller. */
  readonly hasOwnPllCounters: boolean;
  readonly hasHighSpeedTuning: boolean;
}

/** Delays, counted in cycles of the PLL's reference. */
export interface Reference {
  readonly enableDelay: number;
  readonly stableCount: number;
  readonly activeDelay: number;
  readonly crystalCount: number;
  readonly debounce: number;
}

export const REFERENCES: Readonly<Record<number, Reference>> = {
  12_000_000: { enableDelay: 2, stableCount: 47, activeDelay: 4, crystalCount: 118, debounce: 30_000 },
  13_000_000: { enableDelay: 2, stableCount: 51, activeDelay: 5, crystalCount: 127, debounce: 32_500 },
  19_200_000: { enableDelay: 3, stableCount: 75, activeDelay: 6, crystalCount: 187, debounce: 48_000 },
  26_000_000: { enableDelay: 4, stableCount: 102, activeDelay: 9, crystalCount: 254, debounce: 65_000 },
};

/** Starts a PHY, until `scope` closes. */
export type PowerOn = (scope: Scope, reference: Reference | undefined) => void;
