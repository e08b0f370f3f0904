import type { Finding } from '@sdk/core';
import type { Bench } from '../bench.js';
import { sharedBusAddresses } from './bus-addresses.js';
import { enablePolarity } from './enable-polarity.js';
import { invalidValues } from './invalid-values.js';
import { malformedLists } from './malformed-lists.js';
import { misspeltCompatibles } from './misspelt-compatibles.js';
import { nearMisses } from './near-misses.js';
import { oneWayLinks } from './one-way-links.js';
import { pinConflicts } from './pin-conflicts.js';
import { rangeOverlaps } from './range-overlaps.js';
import { borrowedResources } from './shared-resources.js';
import { strandedSupplies } from './stranded-supplies.js';
import { strayOverrides } from './stray-overrides.js';
import { unfitSupplies } from './supply-voltages.js';
import { unboundBlocks } from './unbound-blocks.js';

/** The checks that span devices, run on a board that has booted. */
export const RULES: readonly ((bench: Bench) => Iterable<Finding>)[] = [
  strayOverrides,
  nearMisses,
  malformedLists,
  invalidValues,
  unfitSupplies,
  strandedSupplies,
  sharedBusAddresses,
  oneWayLinks,
  misspeltCompatibles,
  rangeOverlaps,
  borrowedResources,
  pinConflicts,
  enablePolarity,
  unboundBlocks,
];
