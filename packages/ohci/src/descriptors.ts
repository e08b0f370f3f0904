import { bit, field, register } from '@sdk/core';

// Endpoint descriptors (EDs), transfer descriptors (TDs) and the communication area, in DMA memory.

export const PAGE = 4096;
export const DESCRIPTOR_SIZE = 16;
export const targetOf = (link: number): number => (link & ~0xf) >>> 0;

/** The area starts with the head of an interrupt list for each of 32 frames. */
export const Hcca = { lists: 32, frameNumber: 0x80, doneHead: 0x84, size: 0x100 } as const;

export const Ed = { tail: 4, head: 8, next: 12 } as const;
export const ED_CONTROL = register('control', 0, {
  address: field(6, 0),
  endpoint: field(10, 7),
  /** `Pid.out` or `Pid.in`; otherwise each TD gives it. */
  direction: field(12, 11),
  lowSpeed: bit(13),
  skip: bit(14),
  isochronous: bit(15),
  maxPacket: field(26, 16),
});
/** The low bits of an ED's head pointer. */
export const HALTED = 1;
export const TOGGLE_CARRY = 2;

export const Td = { current: 4, next: 8, end: 12 } as const;
export const TD_CONTROL = register('control', 0, {
  /** A short packet is no error. */
  rounding: bit(18),
  pid: field(20, 19),
  /** Frames by which its interrupt may wait. */
  delay: field(23, 21),
  toggle: bit(24),
  /** Otherwise the toggle is the ED's carry. */
  hasToggle: bit(25),
  errors: field(27, 26),
  condition: field(31, 28),
});
export const Pid = { setup: 0, out: 1, in: 2 } as const;
export const NO_INTERRUPT = 7;
export const Condition = { ok: 0, stall: 4, noResponse: 5, overrun: 8, underrun: 9, notAccessed: 15 } as const;
