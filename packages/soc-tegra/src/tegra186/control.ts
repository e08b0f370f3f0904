import type { Subsystem } from '@sdk/sim';
import { panels } from '../display.js';
import { gpio } from '../gpio.js';
import { singleChannelPwms } from '../pwm.js';

export const control: readonly Subsystem[] = [
  gpio('tegra186', { main: [[47], [50], [53], [56], [59], [180]], aon: [[60]] }),
  singleChannelPwms({
    chip: 'tegra186',
    compatible: ['nvidia,tegra186-pwm'],
    clocks: [187, 188, 189, 225, 190, 191, 192, 193],
    // CLK_M and PLLP_OUT0.
    parents: [609, 269],
    firstReset: 99,
  }),
  panels,
];
