import type { ChipDescription } from '@sdk/sim';
import { control } from './control.js';
import { ehci } from './ehci.js';
import { system } from './system.js';

export const tegra114: ChipDescription = {
  name: 'tegra114',
  compatible: ['nvidia,tegra114'],
  subsystems: [...system, ...control, ...ehci],
};
