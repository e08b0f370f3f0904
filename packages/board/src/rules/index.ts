import type { Finding } from '@sdk/core';
import type { Bench } from '../bench.js';
import { refusedBusAddresses } from './bus-addresses.js';
import { missingCoolingStates } from './cooling-states.js';
import { copiedWires } from './copied-wires.js';
import { disabledParents } from './disabled-parents.js';
import { enablePolarity } from './enable-polarity.js';
import { foreignGpioMacros } from './gpio-macros.js';
import { invalidValues } from './invalid-values.js';
import { contestedLines } from './line-owners.js';
import { malformedLists } from './malformed-lists.js';
import { mergedNodes } from './merged-nodes.js';
import { misspeltCompatibles } from './misspelt-compatibles.js';
import { nearMisses } from './near-misses.js';
import { oneWayLinks } from './one-way-links.js';
import { pinConflicts } from './pin-conflicts.js';
import { impossibleMuxes } from './pin-functions.js';
import { rangeOverlaps } from './range-overlaps.js';
import { borrowedResources } from './shared-resources.js';
import { strandedSupplies } from './stranded-supplies.js';
import { strayOverrides } from './stray-overrides.js';
import { unfitSupplies } from './supply-voltages.js';
import { unaskedNames } from './unasked-names.js';
import { unboundBlocks } from './unbound-blocks.js';
import { unreadLinks } from './unread-links.js';
import { settingsOnWrappers } from './wrapped-controllers.js';

/** The checks that span devices, run on a board that has booted. */
export const RULES: readonly ((bench: Bench) => Iterable<Finding>)[] = [
  strayOverrides,
  mergedNodes,
  disabledParents,
  nearMisses,
  unreadLinks,
  settingsOnWrappers,
  malformedLists,
  unaskedNames,
  invalidValues,
  unfitSupplies,
  strandedSupplies,
  refusedBusAddresses,
  missingCoolingStates,
  oneWayLinks,
  misspeltCompatibles,
  rangeOverlaps,
  borrowedResources,
  contestedLines,
  foreignGpioMacros,
  copiedWires,
  pinConflicts,
  impossibleMuxes,
  enablePolarity,
  unboundBlocks,
];
