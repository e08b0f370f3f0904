import type { Driver } from '@sdk/core';
import type { ChipDescription, Subsystem } from '@sdk/sim';
import { tegraChips } from '@sdk/soc-tegra';

/** The Tegra chips with more drivers, for the `chips` option of `boot`. `edit` may replace their subsystems. */
export const tegraWith = (drivers: readonly Driver[], edit = (subsystem: Subsystem) => subsystem): ChipDescription[] =>
  tegraChips.map((chip) => ({
    ...chip,
    subsystems: [...chip.subsystems.map(edit), { blocks: [], drivers, build: () => {} }],
  }));
