import type { Subsystem } from '@sdk/sim';
import { fourChannelPwm } from '../pwm.js';

export const control: readonly Subsystem[] = [fourChannelPwm('tegra114')];
