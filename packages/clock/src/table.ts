// A clock controller as data, read by both its driver and its model.
import type { Bits } from '@sdk/core';

/** A number is a clock's ID in specifiers. A string names one that trees cannot ask for. */
export type ClockKey = number | string;

/** Open while its bits are not all zero, or with `activeLow` while they are. Several clocks may share one. */
export interface ClockGate extends Bits {
  readonly activeLow?: boolean;
}

/** One clock: its source, then its divider, then its gate. */
export interface ClockEntry {
  readonly name?: string;
  readonly parent?: ClockKey;
  /** In place of `parent`: one for each value of the bits. A gap is a source that is not described, and runs. */
  readonly mux?: Bits & { readonly parents: readonly (ClockKey | undefined)[] };
  /** Its rate before the divider, where that is not its parent's: fixed, or from registers, as a PLL's is. */
  readonly hz?: number | ((read: (bits: Bits) => number, parentHz: number) => number);
  /** A fixed one, or bits that divide by their value plus one, or by that entry of `divisors`. */
  readonly divider?: number | (Bits & { readonly divisors?: readonly number[] });
  readonly gate?: ClockGate;
  /** Set where a new rate is asked of its parent. */
  readonly setsParentRate?: boolean;
  /** Set where a new rate is asked of each input of its mux, and the best is selected. */
  readonly picksParentByRate?: boolean;
  /** Set where the driver keeps it running. */
  readonly isCritical?: boolean;
  /** Set where it runs at boot and Linux does not stop it for being unused. Other gates start closed. */
  readonly startsOn?: boolean;
}

/** The clocks that matter on one controller. */
export interface ClockTable {
  readonly clocks: Readonly<Record<ClockKey, ClockEntry>>;
  /** The other IDs that exist: all below a count, or those of a set. They always run, and take any rate and parent. */
  readonly otherIds?: number | { has(id: number): boolean };
  /** The rate of those, and of whatever has no source in the table. 24 MHz unless given. */
  readonly defaultHz?: number;
}

type Read = (bits: Bits) => number;

export const defaultRateOf = ({ defaultHz = 24_000_000 }: ClockTable): number => defaultHz;

export const parentOf = ({ mux, parent }: ClockEntry, read: Read): ClockKey | undefined =>
  mux ? mux.parents[read(mux)] : parent;

export const gateValue = ({ activeLow = false, width = 1 }: ClockGate, isOpen: boolean): number =>
  isOpen === activeLow ? 0 : 2 ** width - 1;

export const undividedRate = ({ hz }: ClockEntry, read: Read, parentHz: number): number =>
  typeof hz === 'function' ? hz(read, parentHz) : (hz ?? parentHz);

export function divisorOf({ divider = 1 }: ClockEntry, read: Read): number {
  if (typeof divider === 'number') return divider;
  return divider.divisors ? (divider.divisors[read(divider)] ?? 1) : read(divider) + 1;
}

export const rateOf = (entry: ClockEntry, read: Read, parentHz: number): number =>
  Math.floor(undividedRate(entry, read, parentHz) / divisorOf(entry, read));
