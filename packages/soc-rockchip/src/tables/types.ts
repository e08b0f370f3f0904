import type { Bits } from '@sdk/core';

export const MHZ = 1_000_000;
export const OSC_HZ = 24 * MHZ;

/** A field of a 16-bit register, where the upper half of a write says which bits it changes. Most are like that. */
export const masked = (offset: number, bit: number, width = 1): Bits => ({ offset, bit, width, hasWriteMask: true });

/** For an array of such registers: a field of the one with that index. */
export const bitsAt =
  (base: number) =>
  (index: number, bit: number, width = 1): Bits =>
    masked(base + 4 * index, bit, width);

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

/** The PLLs of a CRU. Only a real kernel looks at them, to work out its clocks' rates. */
export interface Plls {
  readonly kind: 'rk3568' | 'rk3588';
  /** The register that takes them out of bypass, and its value. */
  readonly mode: readonly [offset: number, value: number];
  /** By the offset of each one's first register. */
  readonly megahertz: Readonly<Record<number, number>>;
}

/** A clock and reset unit. Its entries have the names of the binding's macros. */
export interface Cru {
  readonly name: string;
  readonly compatible: string;
  readonly address: number;
  readonly size: number;
  readonly clockCount: number;
  /** IDs below the count for which Linux has no clock. */
  readonly gaps: readonly number[];
  readonly resetCount: number;
  readonly plls: Plls;
  readonly clocks: Readonly<Record<string, CruClock>>;
  readonly resets: Readonly<Record<string, { readonly id: number; readonly at: Bits }>>;
}

/** A domain, and the positions of its bits. A control has 16 in each register, and a status all in one. */
export interface Domain {
  readonly id: number;
  readonly power: number;
  /** Of the request that parks its port on the interconnect, if it has one. */
  readonly idle?: number;
}

/** The power domains of a PMU. */
export interface PowerController {
  readonly compatible: string;
  readonly pmu: { readonly compatible: string; readonly address: number; readonly size: number };
  readonly domainCount: number;
  readonly registers: Readonly<Record<'powerDown' | 'isDown' | 'idleRequest' | 'idleAck' | 'isIdle', number>>;
  /** The status of the domains' RAM. `repairedDomains` has the power bit for each bit of `isRepaired`, from bit 1. */
  readonly memory?: {
    readonly isRepaired: number;
    readonly isDown: number;
    readonly repairedDomains: readonly number[];
  };
  readonly domains: Readonly<Record<string, Domain>>;
}
