import type { Subsystem } from '@sdk/sim';
import { display, panels } from '../display.js';
import { fourChannelPwm } from '../pwm.js';

export const control: readonly Subsystem[] = [
  fourChannelPwm('tegra124'),
  // Linux's table has no pads for the second host.
  display({ chips: ['tegra124', 'tegra132'], hasHdmi: true, dsiPads: [0x060, 0] }),
  panels,
];
