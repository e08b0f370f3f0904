import { field, register } from '@sdk/core';

// The CPU and the BPMP talk through two pages of SRAM, one each way, with the same layout.

/** Counts the messages that the page's writer has posted. */
export const POSTED = register('POSTED', 0x00, { count: field(31, 0) });
/** In a request, which service it is for; in a reply, zero or a negated firmware error. */
export const CODE = register('CODE', 0x80, { value: field(31, 0) });
export const PAYLOAD_OFFSET = 0x88;
export const PAYLOAD_WORDS = 30;
export const PAGE_SIZE = 0x1000;

export const SERVICE = { ping: 0, reset: 20, clock: 22, powerGate: 66 } as const;

/** A clock request's first word is the command in its top byte, over the clock's ID. */
export const CLOCK_COMMAND = { getRate: 1, setRate: 2, roundRate: 3, enable: 7, disable: 8, getMaxId: 15 } as const;
export const CLOCK_COMMAND_SHIFT = 24;
export const RESET_COMMAND = { assert: 1, deassert: 2, pulse: 3, getMaxId: 4 } as const;
export const POWER_GATE_COMMAND = { setState: 1, getMaxId: 4 } as const;

export const FIRMWARE_ERROR = { noHandler: 3, badCommand: 6, invalid: 22 } as const;

/** Rates are 64 bits wide, low word first. */
export const splitRate = (hz: number): [number, number] => [hz >>> 0, Math.floor(hz / 2 ** 32)];
export const joinRate = ([low = 0, high = 0]: readonly number[]): number => high * 2 ** 32 + low;
