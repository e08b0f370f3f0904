import type { ChipDescription } from '@sdk/sim';
import { control } from './control.js';
import { ehci } from './ehci.js';
import { pcie } from './pcie.js';
import { system } from './system.js';

export const tegra20: ChipDescription = {
  name: 'tegra20',
  compatible: ['nvidia,tegra20'],
  memoryBase: 0x0010_0000,
  subsystems: [...system, ...control, ...ehci, ...pcie],
};
