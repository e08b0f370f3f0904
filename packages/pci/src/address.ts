/** Where a function is, within one host bridge. */
export interface PciAddress {
  readonly bus: number;
  readonly device: number;
  readonly function: number;
}

/** The ID that a function's requests carry. */
export const requesterIdOf = (at: PciAddress): number => (at.bus << 8) | (at.device << 3) | at.function;

/** The low and the high 32 bits of an address. */
export const splitAddress = (address: number): [low: number, high: number] => [
  address >>> 0,
  Math.floor(address / 2 ** 32) >>> 0,
];

/** One 64-bit address from its two 32-bit halves. */
export const joinAddress = (low: number, high: number): number => high * 2 ** 32 + low;

/** What a read gives where nothing answers. */
export const allOnes = (width: number): number => 2 ** width - 1;

/** The pin, from 0 for INTA, that a bridge raises for `pin` of the device with this number below it. */
export const swizzle = (pin: number, device: number): number => (pin + device) % 4;
