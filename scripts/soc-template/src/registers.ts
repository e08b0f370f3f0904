import type { ClockTable } from '@sdk/clock';
import { bit, register } from '@sdk/core';

// Declared once, for both the driver and the model.

/** The clocks that USB depends on. The controller's others, up to ID 7, are accepted and do nothing. */
export const CLOCKS: ClockTable = {
  clocks: {
    3: { name: 'usb-ref', hz: 24_000_000, gate: { offset: 0x0, bit: 3 } },
    4: { name: 'usb-bus', gate: { offset: 0x0, bit: 4 } },
  },
  otherIds: 8,
};

/** The USB PHY. */
export const PHY_CONTROL = register('PHY_CONTROL', 0x0, { pllEnable: bit(0), reset: bit(1) }, { reset: 0b10 });
export const PHY_STATUS = register('PHY_STATUS', 0x4, { pllLocked: bit(0, 'ro') });
