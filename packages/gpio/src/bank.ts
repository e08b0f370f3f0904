// A GPIO controller as data, read by both its driver and its model.
import type { Bits, Trigger } from '@sdk/core';

/** Bits with their values: a driver writes them all, and a model acts while they all hold. */
export type BitValues = readonly (readonly [bits: Bits, value: number])[];

/** Where one line's interrupt is in the registers. */
export interface GpioInterruptLayout {
  /** Which of the block's interrupts it raises, by position. */
  readonly parent: number;
  readonly enable: BitValues;
  readonly disable: BitValues;
  /** Those that it can do. A model tries `edge-both` first, which often overrides the rest. */
  readonly triggers: Readonly<Partial<Record<Trigger, BitValues>>>;
  /** Reads as 1 while it is enabled and pending. */
  readonly status: Bits;
  /** Written as 1 to forget an edge. The same as `status` unless given. */
  readonly clear?: Bits;
}

/** Where one line is in the registers. */
export interface GpioLineLayout {
  readonly input: BitValues;
  readonly output: BitValues;
  readonly dataOut: Bits;
  /** May be the same as `dataOut`. */
  readonly dataIn: Bits;
  readonly interrupt?: GpioInterruptLayout;
}

/** The lines of one GPIO controller. */
export interface GpioBank {
  /** Their count, or their ids where those have gaps. A specifier of a bank and a line has the id `bank * 256 + line`. */
  readonly lines: number | readonly number[];
  readonly layoutOf: (id: number) => GpioLineLayout;
}
