import { getClock } from '@sdk/clock';
import { driverWithVariants, mapRegisters, type Driver } from '@sdk/core';
import { providePwms } from '@sdk/pwm';
import { getReset } from '@sdk/reset';
import { VARIANTS } from '../variants.js';
import { Controller } from './controller.js';

/** The PWM controller of every Tegra from Tegra20 to Tegra234. */
export const tegraPwmDriver: Driver = driverWithVariants({
  name: 'tegra-pwm',
  kconfig: { symbols: ['PWM_TEGRA'] },
  variants: VARIANTS,
  probe(device, variant) {
    const regs = mapRegisters(device);
    const clock = getClock(device);
    device.pm.enable({ resume: (scope) => void clock.source.users.use(scope) });
    device.pm.get();
    const controller = new Controller(device, variant, regs, clock);

    const reset = getReset(device, 'pwm');
    // Linux goes on if this is refused, and the block stays in reset.
    device.guard(() => reset.deassert());
    device.onRelease(() => reset.assert());
    providePwms(device, {
      channels: variant.channels,
      apply: (channel, state) => controller.apply(channel, state),
      getState: (channel) => controller.getState(channel),
      round: (channel, state) => controller.round(channel, state),
      clockShortfall: (periodNs) => controller.clockShortfall(periodNs),
    });
    device.pm.put();
  },
});
