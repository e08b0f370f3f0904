// Most of Rockchip's registers have 16 bits. The upper half of a write says which of them it changes.
import type { Bits } from './tables/types.js';

const maskOf = ({ shift, width }: Bits) => (2 ** width - 1) << shift;

/** The word that sets one field, and leaves the others as they are. */
export const maskedWrite = (bits: Bits, value: number): number =>
  ((maskOf(bits) << 16) | ((value << bits.shift) & maskOf(bits))) >>> 0;

export const fieldOf = (word: number, bits: Bits): number => (word & maskOf(bits)) >>> bits.shift;
