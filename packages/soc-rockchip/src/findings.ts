import type { Catalogue } from '@sdk/core';

/** What the findings of these chips' drivers and models mean. */
export const findings: Catalogue = {};
