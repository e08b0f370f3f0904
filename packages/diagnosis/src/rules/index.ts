import type { Rule } from '@sdk/run';
import { assumedBindings } from './assumed-bindings.js';
import { refusedBusAddresses } from './bus-addresses.js';
import { missingCoolingStates } from './cooling-states.js';
import { copiedWires } from './copied-wires.js';
import { disabledParents } from './disabled-parents.js';
import { enablePolarity } from './enable-polarity.js';
import { invalidValues } from './invalid-values.js';
import { contestedLines } from './line-owners.js';
import { malformedLists } from './malformed-lists.js';
import { mergedNodes } from './merged-nodes.js';
import { misspeltCompatibles } from './misspelt-compatibles.js';
import { nearMisses } from './near-misses.js';
import { oneWayLinks } from './one-way-links.js';
import { deadSlots } from './pci-slots.js';
import { pinConflicts } from './pin-conflicts.js';
import { pwmOutputs } from './pwm-outputs.js';
import { rangeOverlaps } from './range-overlaps.js';
import { sharedGpios } from './shared-gpios.js';
import { borrowedResources } from './shared-resources.js';
import { strandedSupplies } from './stranded-supplies.js';
import { strayOverrides } from './stray-overrides.js';
import { unfitSupplies } from './supply-voltages.js';
import { unaskedNames } from './unasked-names.js';
import { unboundBlocks } from './unbound-blocks.js';
import { unroutedIntx } from './intx-routing.js';
import { unusedDetectors } from './unused-detectors.js';
import { unreadLinks } from './unread-links.js';
import { deadUsbPorts } from './usb-ports.js';
import { settingsOnWrappers } from './wrapped-controllers.js';

/** Of two findings about one line, that of the earlier rule is kept. */
export const RULES: readonly Rule[] = [
  sharedGpios,
  pwmOutputs,
  deadUsbPorts,
  deadSlots,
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
  unusedDetectors,
  unroutedIntx,
  misspeltCompatibles,
  rangeOverlaps,
  borrowedResources,
  contestedLines,
  copiedWires,
  pinConflicts,
  enablePolarity,
  unboundBlocks,
  assumedBindings,
];
