import { bit, field, register } from '@sdk/core';

export const CNTRL = register('PMC_CNTRL', 0x00, { blink: bit(7) });
export const PWRGATE_TOGGLE = register('PWRGATE_TOGGLE', 0x30, { gate: field(4, 0), start: bit(8) });
export const REMOVE_CLAMPING = register('REMOVE_CLAMPING_CMD', 0x34, { gates: field(31, 0, 'strobe') });
export const PWRGATE_STATUS = register('PWRGATE_STATUS', 0x38, { gates: field(31, 0, 'ro') });
export const CLK_OUT_CNTRL = register('PMC_CLK_OUT_CNTRL', 0x1a8, { out1: bit(2), out2: bit(10), out3: bit(18) });
