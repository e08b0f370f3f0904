import type { LogMessages } from '@sdk/core';
import { unreadableTimings } from '@sdk/memory-controller/tegra';
import type { Rule, Run, StandIn } from '@sdk/run';
import { displayStandIn } from './display-stand-in.js';
import { preparePads } from './pads/model.js';
import { blockedPads } from './pads/rule.js';
import { checkPinStates } from './pinmux/bind.js';
import { dmaPaths } from './rules/dma.js';
import { foreignGpioMacros } from './rules/gpio-macros.js';
import { impossibleMuxes } from './rules/pin-muxes.js';
import { uphyLaneOwners } from './rules/uphy-lanes.js';

export { tegraChips, tegraChips as chips } from './chips.js';
export { findings } from './findings.js';
export { pins } from './pads/report.js';
export { parts } from './parts.js';
export { unchecked } from './unchecked.js';

/** The checks that need more than one of Tegra's blocks, or its source macros. */
export const rules: readonly Rule[] = [
  dmaPaths,
  foreignGpioMacros,
  impossibleMuxes,
  blockedPads,
  uphyLaneOwners,
  unreadableTimings,
];

/** Sets the pads up as the bootloader does. */
export function prepare(run: Run): void {
  preparePads(run);
  // NVIDIA's kernels have other tables of pins.
  if (!run.vendorKernel) checkPinStates(run.kernel);
}

/** What assumed devices offer to Tegra's drivers. */
export const standIns: readonly StandIn[] = [displayStandIn];

/** What Tegra's firmware prints on a real board. */
export const logMessages: LogMessages = () => import('./log-messages.js');
