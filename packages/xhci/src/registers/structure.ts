import type { Field } from '@sdk/core';

type Layout = Readonly<Record<string, readonly [word: number, field: Field]>>;
/** The value of each field of a `Structure`. */
export type ValuesOf<S> = S extends Structure<infer L> ? Record<keyof L, number> : never;

/** A record in DMA memory, of little-endian words with named fields. Fields may overlap, as in a union. */
export class Structure<L extends Layout> {
  private readonly entries: readonly { name: string; offset: number; low: number; max: number }[];
  /** Copied for each decoding, which is far quicker than adding the fields one by one. */
  private readonly blank: Readonly<Record<string, number>>;

  constructor(
    readonly size: number,
    private readonly layout: L,
  ) {
    this.entries = Object.entries(layout).map(([name, [word, { low, max }]]) => ({ name, offset: word * 4, low, max }));
    this.blank = Object.fromEntries(this.entries.map(({ name }) => [name, 0]));
  }

  /** Fields that are not named are zero. */
  encode(values: Partial<Record<keyof L, number>>): Uint8Array {
    const bytes = new Uint8Array(this.size);
    for (const name in values) {
      const value = values[name] ?? 0;
      const entry = this.layout[name] as L[keyof L];
      const { low, max } = entry[1];
      if (!(value >= 0 && value <= max)) throw new RangeError(`${value} does not fit the field ${name}`);
      for (let bits = value << low, at = entry[0] * 4; bits !== 0; bits >>>= 8, at++)
        bytes[at] = (bytes[at] ?? 0) | bits;
    }
    return bytes;
  }

  decode(bytes: Uint8Array): Record<keyof L, number> {
    const values = { ...this.blank };
    this.entries.forEach(
      ({ name, offset, low, max }) => (values[name] = ((wordAt(bytes, offset) >>> low) & max) >>> 0),
    );
    return values as Record<keyof L, number>;
  }
}

export const wordAt = (bytes: Uint8Array, at: number): number =>
  ((bytes[at] ?? 0) | ((bytes[at + 1] ?? 0) << 8) | ((bytes[at + 2] ?? 0) << 16) | ((bytes[at + 3] ?? 0) << 24)) >>> 0;

/** A 64-bit address as two 32-bit words. */
export interface Halves {
  readonly low: number;
  readonly high: number;
}

export const halvesOf = (address: number): Halves => ({ low: address >>> 0, high: Math.floor(address / 2 ** 32) });

/** Leaves out the bits below `align`, where pointers keep their flags. */
export const addressOf = ({ low, high }: Halves, align = 1): number => high * 2 ** 32 + low - (low % align);
