import type { Subsystem } from '@sdk/sim';
import { bpmp } from '../bpmp.js';
import { uphyLanes } from '../uphy/firmware.js';
import { control } from './control.js';
import { memory } from './memory.js';
import { pcie } from './pcie.js';
import { system } from './system.js';
import { uphy } from './uphy.js';
import { usb } from './usb.js';

export const subsystems: readonly Subsystem[] = [
  // In the order in which they are built.
  bpmp(0x3004_e000, { lastClock: 623, lastReset: 192, lastPowerDomain: 43 }),
  uphyLanes(uphy),
  ...system,
  ...memory,
  ...control,
  usb,
  ...pcie,
];
