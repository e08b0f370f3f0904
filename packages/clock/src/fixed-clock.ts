import type { Driver } from '@sdk/core';
import { ClockSource, provideClocks } from './clock-source.js';

/** An oscillator. Its rate is `clock-frequency`, or a number given as platform data. */
export const fixedClockDriver: Driver = {
  name: 'fixed-clock',
  kconfig: { symbols: ['COMMON_CLK'] },
  compatible: ['fixed-clock'],
  probe(device) {
    const { data } = device;
    // Many trees leave the rate for the bootloader to fill in, so a missing rate is not a mistake.
    const hz = typeof data === 'number' ? data : (device.node?.u32('clock-frequency') ?? 0);
    const source = new ClockSource(device, device.node?.string('clock-output-names') ?? device.name, {
      rate: () => hz,
    });
    provideClocks(device, () => source);
  },
};
