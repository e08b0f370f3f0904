// As with a GIC, its inputs are the platform's lines, and its registers are left to the platform.
import { DeviceError, provideInterrupts, type Driver } from '@sdk/core';
import { COMPATIBLE } from '../binding.js';

const LINES = 128;

export const intcDriver: Driver = {
  name: 'omap-intc',
  compatible: [COMPATIBLE.intc],
  kconfig: { symbols: ['OMAP_IRQCHIP'] },
  probe: (device) =>
    provideInterrupts(device, ({ args: [line = 0] }) => {
      if (line >= LINES) throw new DeviceError('EINVAL', `its inputs are 0 to ${LINES - 1}`);
      return { line, trigger: 'level-high' };
    }),
};
