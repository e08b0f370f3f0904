import type { Subsystem } from '@sdk/sim';
import { display, panels } from '../display.js';
import { fourChannelPwm } from '../pwm.js';

export const control: readonly Subsystem[] = [
  fourChannelPwm('tegra30'),
  display({ chips: ['tegra30'], hasHdmi: true }),
  panels,
];
