import type { Subsystem } from '@sdk/sim';
import { display, panels } from '../display.js';
import { fourChannelPwm } from '../pwm.js';

export const control: readonly Subsystem[] = [
  fourChannelPwm('tegra20'),
  display({ chips: ['tegra20'], hasHdmi: true }),
  panels,
];
