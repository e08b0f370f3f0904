import { DeviceError, driverWithVariants, getInterrupt, getRange, mapRange, provideInterrupts } from '@sdk/core';
import type { InterruptSource } from '@sdk/core';
import { INTC_CLEAR_MASK, INTC_SET_MASK, LINES_PER_BANK } from '../registers.js';
import { INTC_BANKS } from '../variants.js';

/** The chip's interrupt controller, whose inputs are the platform's lines. The cascade to the CPU is not followed. */
export const interruptControllerDriver = driverWithVariants<number>({
  name: 'ingenic-intc',
  variants: { 'ingenic,jz4740-intc': INTC_BANKS.jz4740, 'ingenic,jz4770-intc': INTC_BANKS.jz4770 },
  probe(device, banks) {
    getInterrupt(device);
    const regs = mapRange(device, getRange(device));
    for (let bank = 0; bank < banks; bank++) regs.writeRaw(INTC_SET_MASK(bank), 0xffff_ffff);

    const source: InterruptSource = {
      attachInterrupt(line, trigger, handler) {
        const [bank, mask] = [Math.floor(line / LINES_PER_BANK), 2 ** (line % LINES_PER_BANK)];
        regs.writeRaw(INTC_CLEAR_MASK(bank), mask);
        const detach = device.kernel.platform.attachInterrupt(line, trigger, handler);
        return () => {
          detach();
          regs.writeRaw(INTC_SET_MASK(bank), mask);
        };
      },
    };
    provideInterrupts(device, ({ args: [line] }) => {
      const count = banks * LINES_PER_BANK;
      if (line !== undefined && line < count) return { source, line, trigger: 'level-high' };
      throw new DeviceError('EINVAL', `its interrupts are 0 to ${count - 1}, not ${line ?? 'an empty specifier'}`);
    });
  },
});
