import type { IoWindow } from './platform.js';

/** A run of bits in a 32-bit register, for tables that have too many to declare each register. */
export interface Bits {
  readonly offset: number;
  /** The lowest. */
  readonly bit: number;
  /** 1 unless given. */
  readonly width?: number;
  /** Set where a write changes only the bits whose twins in the register's high half are written as 1. */
  readonly hasWriteMask?: boolean;
}

/** The bits, in their place in the register. */
export const maskOfBits = ({ bit, width = 1 }: Bits): number => ((-1 >>> (32 - width)) << bit) >>> 0;

/** The value of the bits, shifted down. */
export const readBits = (io: Pick<IoWindow, 'read'>, bits: Bits): number =>
  (io.read(bits.offset, 32) & maskOfBits(bits)) >>> bits.bit;

/** Changes these bits, and no other of their register. */
export function writeBits(io: IoWindow, bits: Bits, value: number | boolean): void {
  const mask = maskOfBits(bits);
  const rest = bits.hasWriteMask ? mask << 16 : io.read(bits.offset, 32) & ~mask;
  io.write(bits.offset, 32, (rest | ((Number(value) << bits.bit) & mask)) >>> 0);
}
