import { bit, field, register } from '@sdk/core';

// Declared once, for both the driver and the model.

/** The clock controller: one gate for each bit. */
export const GATES = register('GATES', 0x0, { open: field(7, 0) });
export const GATE_COUNT = 8;

/** The USB PHY. */
export const PHY_CONTROL = register('PHY_CONTROL', 0x0, { pllEnable: bit(0), reset: bit(1) }, { reset: 0b10 });
export const PHY_STATUS = register('PHY_STATUS', 0x4, { pllLocked: bit(0, 'ro') });
