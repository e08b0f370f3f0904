import type { Subsystem } from '@sdk/sim';
import { panels } from '../display.js';
import { gpio, ROUTED_BANKS } from '../gpio.js';
import { singleChannelPwms } from '../pwm.js';

export const control: readonly Subsystem[] = [
  gpio('tegra194', ROUTED_BANKS),
  singleChannelPwms({
    chip: 'tegra194',
    compatible: ['nvidia,tegra194-pwm', 'nvidia,tegra186-pwm'],
    clocks: [105, 106, 107, 108, 109, 110, 111, 112],
    // CLK_M and PLLP_OUT0.
    parents: [14, 102],
    firstReset: 68,
  }),
  panels,
];
