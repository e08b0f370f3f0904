import { bit, field, register, registerArray } from '@sdk/core';

// From CAPLENGTH on.

export const USBCMD = register('USBCMD', 0x00, {
  run: bit(0),
  reset: bit(1),
  interruptEnable: bit(2),
  systemErrorEnable: bit(3),
  saveState: bit(8, 'strobe'),
  restoreState: bit(9, 'strobe'),
});

export const USBSTS = register('USBSTS', 0x04, {
  halted: bit(0, 'ro'),
  systemError: bit(2, 'w1c'),
  eventInterrupt: bit(3, 'w1c'),
  portChange: bit(4, 'w1c'),
  saveRestoreError: bit(10, 'w1c'),
  notReady: bit(11, 'ro'),
  controllerError: bit(12, 'ro'),
});

/** Bit n stands for pages of 4096 << n bytes. */
export const PAGESIZE = register('PAGESIZE', 0x08, { sizes: field(15, 0, 'ro') }, { reset: 1 });

/** Only `running` can be read back. */
export const CRCR = register('CRCR', 0x18, {
  cycle: bit(0),
  stop: bit(1, 'strobe'),
  abort: bit(2, 'strobe'),
  running: bit(3, 'ro'),
  units64: field(31, 6),
});
export const CRCR_HIGH = register('CRCR_HIGH', 0x1c, { high: field(31, 0) });
export const DCBAAP = register('DCBAAP', 0x30, { units64: field(31, 6) });
export const DCBAAP_HIGH = register('DCBAAP_HIGH', 0x34, { high: field(31, 0) });
export const CONFIG = register('CONFIG', 0x38, { slotsEnabled: field(7, 0) });

/** Port numbers count from 1, and this array from 0. */
export const PORTSC = registerArray('PORTSC', 0x400, 0x10, {
  connected: bit(0, 'ro'),
  /** Writing a one disables the port. */
  enabled: bit(1, 'w1c'),
  /** Reads as one until the reset is over. */
  reset: bit(4, 'strobe'),
  linkState: field(8, 5),
  power: bit(9),
  speed: field(13, 10, 'ro'),
  writeLinkState: bit(16, 'strobe'),
  connectChange: bit(17, 'w1c'),
  enableChange: bit(18, 'w1c'),
  warmResetChange: bit(19, 'w1c'),
  overCurrentChange: bit(20, 'w1c'),
  resetChange: bit(21, 'w1c'),
  linkChange: bit(22, 'w1c'),
  configErrorChange: bit(23, 'w1c'),
  warmReset: bit(31, 'strobe'),
});
/** One port's PORTSC. */
export type PortRegister = ReturnType<typeof PORTSC>;
export const PORT_CHANGES = 0x7f << 17;

export const LinkState = {
  u0: 0,
  u3: 3,
  disabled: 4,
  rxDetect: 5,
  inactive: 6,
  polling: 7,
  compliance: 10,
  resume: 15,
} as const;

// From RTSOFF on. Only the first interrupter is used.

export const MFINDEX = register('MFINDEX', 0x00, { microframe: field(13, 0, 'ro') });
export const IMAN = register('IMAN', 0x20, { pending: bit(0, 'w1c'), enable: bit(1) });
/** In units of 250 ns. */
export const IMOD = register('IMOD', 0x24, { interval: field(15, 0) }, { reset: 4000 });
export const ERSTSZ = register('ERSTSZ', 0x28, { segments: field(15, 0) });
export const ERSTBA = register('ERSTBA', 0x30, { units64: field(31, 6) });
export const ERSTBA_HIGH = register('ERSTBA_HIGH', 0x34, { high: field(31, 0) });
export const ERDP = register('ERDP', 0x38, { segment: field(2, 0), busy: bit(3, 'w1c'), units16: field(31, 4) });
export const ERDP_HIGH = register('ERDP_HIGH', 0x3c, { high: field(31, 0) });

// From DBOFF on: one for the command ring, then one for each slot.

export const DOORBELL = registerArray('DOORBELL', 0, 4, { target: field(7, 0, 'strobe') });
