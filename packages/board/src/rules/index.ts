import type { Finding } from '@sdk/core';
import type { Bench } from '../bench.js';
import { enablePolarity } from './enable-polarity.js';
import { malformedLists } from './malformed-lists.js';
import { nearMisses } from './near-misses.js';
import { pinConflicts } from './pin-conflicts.js';
import { rangeOverlaps } from './range-overlaps.js';
import { borrowedResources } from './shared-resources.js';
import { strayOverrides } from './stray-overrides.js';
import { unfitSupplies } from './supply-voltages.js';
import { unboundBlocks } from './unbound-blocks.js';

/** The checks that span devices, run on a board that has booted. */
export const RULES: readonly ((bench: Bench) => Iterable<Finding>)[] = [
  strayOverrides,
  nearMisses,
  malformedLists,
  unfitSupplies,
  rangeOverlaps,
  borrowedResources,
  pinConflicts,
  enablePolarity,
  unboundBlocks,
];
