import type { ChipDescription } from '@sdk/sim';
import { control } from './control.js';
import { ehci } from './ehci.js';
import { pcie } from './pcie.js';
import { system } from './system.js';
import { usb } from './usb.js';

export const tegra124: ChipDescription = {
  name: 'tegra124',
  compatible: ['nvidia,tegra124'],
  subsystems: [...system, ...control, ...usb, ...ehci, ...pcie],
};

/** Tegra124 with other CPUs. */
export const tegra132: ChipDescription = { ...tegra124, name: 'tegra132', compatible: ['nvidia,tegra132'] };
