import type { ChipDescription } from '@sdk/sim';
import { control } from './control.js';
import { ehci } from './ehci.js';
import { pcie } from './pcie.js';
import { system } from './system.js';

export const tegra30: ChipDescription = {
  name: 'tegra30',
  compatible: ['nvidia,tegra30'],
  subsystems: [...system, ...control, ...ehci, ...pcie],
};
