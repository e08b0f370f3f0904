import type { Catalogue } from '@sdk/core';

/** What the findings of these chips' drivers and models mean, for `bringup explain`. */
export const findings: Catalogue = {};
