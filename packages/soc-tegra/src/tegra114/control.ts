import type { Subsystem } from '@sdk/sim';
import { display, panels } from '../display.js';
import { fourChannelPwm } from '../pwm.js';

export const control: readonly Subsystem[] = [
  fourChannelPwm('tegra114'),
  display({ chips: ['tegra114'], hasHdmi: true, dsiPads: [0x060, 0x180] }),
  panels,
];
