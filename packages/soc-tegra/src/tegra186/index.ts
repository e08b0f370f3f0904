import type { Subsystem } from '@sdk/sim';
import { uphyLanes } from '../uphy/firmware.js';
import { control } from './control.js';
import { firmware } from './firmware.js';
import { memory } from './memory.js';
import { pcie } from './pcie.js';
import { system } from './system.js';
import { uphy } from './uphy.js';
import { usb } from './usb.js';

export const subsystems: readonly Subsystem[] = [
  // In the order in which they are built.
  firmware,
  uphyLanes(uphy),
  ...system,
  ...memory,
  ...control,
  usb,
  ...pcie,
];
