import type { Subsystem } from '@sdk/sim';
import { odmdataSyntax } from '../uphy/firmware.js';
import { control } from './control.js';
import { ehci } from './ehci.js';
import { pcie } from './pcie.js';
import { system } from './system.js';
import { usb } from './usb.js';

export const subsystems: readonly Subsystem[] = [odmdataSyntax, ...system, ...control, ...usb, ...ehci, ...pcie];
