import type { Subsystem } from '@sdk/sim';
import { control } from './control.js';
import { ehci } from './ehci.js';
import { pcie } from './pcie.js';
import { system } from './system.js';
import { usb } from './usb.js';

export const subsystems: readonly Subsystem[] = [...system, ...control, ...usb, ...ehci, ...pcie];
