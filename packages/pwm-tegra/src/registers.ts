import { bit, field, registerArray } from '@sdk/core';

/** A period is this many steps, each of `scale + 1` clock cycles. */
export const STEPS = 256;
export const LARGEST_SCALE = 0x1fff;

/** One for each channel. `duty` is the steps spent high; its ninth bit holds the output high throughout. */
export const CSR = registerArray('PWM_CSR', 0, 0x10, { scale: field(12, 0), duty: field(24, 16), enable: bit(31) });
