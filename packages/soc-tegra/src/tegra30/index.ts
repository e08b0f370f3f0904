import type { Subsystem } from '@sdk/sim';
import { control } from './control.js';
import { ehci } from './ehci.js';
import { pcie } from './pcie.js';
import { system } from './system.js';

export const subsystems: readonly Subsystem[] = [...system, ...control, ...ehci, ...pcie];
