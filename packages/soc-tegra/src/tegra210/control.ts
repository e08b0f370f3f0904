import type { Subsystem } from '@sdk/sim';
import { display, panels } from '../display.js';
import { fourChannelPwm } from '../pwm.js';

export const control: readonly Subsystem[] = [
  fourChannelPwm('tegra210'),
  display({ chips: ['tegra210'], hasHdmi: false, dsiPads: [0x0c0, 0x300] }),
  panels,
];
