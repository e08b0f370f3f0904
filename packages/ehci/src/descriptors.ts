import { bit, field, register } from '@sdk/core';

// Queue heads and transfer descriptors (qTDs) in DMA memory. A word with fields is declared as a register is.

export const PAGE = 4096;
export const FRAMES = 1024;

/** The low bits of a link pointer. */
export const TERMINATE = 1;
export const LINK_TO_QH = 2;
export const isEnd = (link: number): boolean => (link & TERMINATE) !== 0;
export const targetOf = (link: number): number => (link & ~0x1f) >>> 0;

/** Offsets in a qTD, and in the copy of one that a queue head holds. */
export const Qtd = { next: 0, alternate: 4, token: 8, pages: 12, size: 32 } as const;
export const QTD_PAGES = 5;

export const TOKEN = register('token', Qtd.token, {
  transactionError: bit(3),
  babble: bit(4),
  bufferError: bit(5),
  halted: bit(6),
  active: bit(7),
  pid: field(9, 8),
  triesLeft: field(11, 10),
  page: field(14, 12),
  interrupt: bit(15),
  remaining: field(30, 16),
  toggle: bit(31),
});
export const Pid = { out: 0, in: 1, setup: 2 } as const;

export const Qh = { link: 0, current: 12, overlay: 16 } as const;

export const CHARACTERISTICS = register('characteristics', 4, {
  address: field(6, 0),
  endpoint: field(11, 8),
  speed: field(13, 12),
  /** Each qTD brings its own data toggle. */
  toggleFromQtd: bit(14),
  head: bit(15),
  maxPacket: field(26, 16),
  /** A control endpoint that is not high-speed. */
  slowControl: bit(27),
});

export const CAPABILITIES = register('capabilities', 8, {
  startMask: field(7, 0),
  completeMask: field(15, 8),
  /** The hub whose translator is used; 0 for the controller's own. */
  hubAddress: field(22, 16),
  hubPort: field(29, 23),
  multiplier: field(31, 30),
});

/** In the order of their codes. */
export const SPEEDS = ['full', 'low', 'high'] as const;
