import type { ChipDescription } from '@sdk/sim';
import { control } from './control.js';
import { ehci } from './ehci.js';
import { pcie } from './pcie.js';
import { system } from './system.js';
import { usb } from './usb.js';

export const tegra210: ChipDescription = {
  name: 'tegra210',
  compatible: ['nvidia,tegra210'],
  subsystems: [...system, ...control, ...usb, ...ehci, ...pcie],
};
