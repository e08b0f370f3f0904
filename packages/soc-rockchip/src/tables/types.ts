export const MHZ = 1_000_000;
export const OSC_HZ = 24 * MHZ;

/** A field of a register. */
export interface Bits {
  readonly offset: number;
  readonly shift: number;
  readonly width: number;
}

/** For an array of registers: the field at `shift` in the one with that index. */
export const bitsAt =
  (base: number) =>
  (index: number, shift: number, width = 1): Bits => ({ offset: base + 4 * index, shift, width });

/** One clock of a CRU. It has a rate of its own, a parent, or a mux between several. */
export interface CruClock {
  readonly id: number;
  /** A set bit stops the clock. */
  readonly gate?: Bits;
  readonly hz?: number;
  readonly parent?: string;
  readonly parents?: readonly string[];
  readonly mux?: Bits;
  /** Divides by one more than the field. */
  readonly divider?: Bits;
  /** Linux never stops it. */
  readonly isCritical?: boolean;
}

/** A clock and reset unit. Its entries have the names of the binding's macros. */
export interface Cru {
  readonly name: string;
  readonly compatible: string;
  readonly address: number;
  readonly size: number;
  readonly clockCount: number;
  readonly resetCount: number;
  readonly clocks: Readonly<Record<string, CruClock>>;
  readonly resets: Readonly<Record<string, { readonly id: number; readonly at: Bits }>>;
}

/** The power domains of a PMU. */
export interface PowerController {
  readonly compatible: string;
  readonly domains: Readonly<Record<string, { readonly id: number }>>;
}
