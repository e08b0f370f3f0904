import type { Bits } from '@sdk/core';

/** The MUX_MODE field of a SW_MUX_CTL register. Bit 4, SION, only forces the pad's input on. */
export const muxMode = (offset: number): Bits => ({ offset, bit: 0, width: 3 });
export const MODE_MASK = 0x7;
export const SION = 0x10;

/** The cells of one entry of `fsl,pins`: five from the pad's macro, and its electrical setting. */
export const ENTRY_CELLS = 6;
export const SETTING = { sion: 1 << 30, leaveAlone: 1 << 31 };
