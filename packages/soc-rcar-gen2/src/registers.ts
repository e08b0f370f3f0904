import { field, register } from '@sdk/core';

const STATUS_OFFSETS = [0x30, 0x38, 0x40, 0x48, 0x4c, 0x3c, 0x1c0, 0x1c4, 0x9a0, 0x9a4, 0x9a8, 0x9ac];

/** Twelve banks of 32 modules. A set bit stops a module's clock, and the status follows the control. */
export const BANKS = STATUS_OFFSETS.map((status, bank) => ({
  control: register(
    `SMSTPCR${bank}`,
    (bank < 8 ? 0x130 : 0x970) + 4 * bank,
    { stop: field(31, 0) },
    { reset: 2 ** 32 - 1 },
  ),
  status: register(`MSTPSR${bank}`, status, { stopped: field(31, 0, 'ro') }),
}));

/** The first cell of a clock specifier. */
export const ClockType = { core: 0, module: 1 } as const;

/** A module's number is its bank, and then its bit in two decimal digits: 704. */
export const moduleNumber = (bank: number, bit: number): number => bank * 100 + bit;
