import { bit, field, register, registerArray } from '@sdk/core';

// Capability registers.
export const CAPLENGTH = register('CAPLENGTH', 0x00, { length: field(7, 0, 'ro'), version: field(31, 16, 'ro') });
export const HCSPARAMS = register('HCSPARAMS', 0x04, { ports: field(3, 0, 'ro'), switchesPower: bit(4, 'ro') });

// Operational registers, which start CAPLENGTH bytes in.
export const USBCMD = register(
  'USBCMD',
  0x00,
  {
    run: bit(0),
    reset: bit(1),
    periodicEnable: bit(4),
    asyncEnable: bit(5),
    doorbell: bit(6),
    /** Microframes between interrupts. */
    threshold: field(23, 16),
  },
  { reset: 8 << 16 },
);

const causes = (access: 'rw' | 'w1c') => ({
  complete: bit(0, access),
  error: bit(1, access),
  portChange: bit(2, access),
  systemError: bit(4, access),
  asyncAdvance: bit(5, access),
});
export const USBSTS = register(
  'USBSTS',
  0x04,
  { ...causes('w1c'), halted: bit(12, 'ro'), periodicOn: bit(14, 'ro'), asyncOn: bit(15, 'ro') },
  { reset: 1 << 12 },
);
export const USBINTR = register('USBINTR', 0x08, causes('rw'));
export const FRINDEX = register('FRINDEX', 0x0c, { microframe: field(13, 0, 'ro') });
export const PERIODICLISTBASE = register('PERIODICLISTBASE', 0x14, { address: field(31, 0) });
export const ASYNCLISTADDR = register('ASYNCLISTADDR', 0x18, { address: field(31, 0) });
export const CONFIGFLAG = register('CONFIGFLAG', 0x40, { configured: bit(0) });

export const PORTSC = registerArray('PORTSC', 0x44, 4, {
  connected: bit(0, 'ro'),
  connectChange: bit(1, 'w1c'),
  /** Software can only clear it. */
  enabled: bit(2),
  enableChange: bit(3, 'w1c'),
  overCurrentChange: bit(5, 'w1c'),
  resume: bit(6),
  suspended: bit(7),
  reset: bit(8),
  lineState: field(11, 10, 'ro'),
  power: bit(12),
  companionOwns: bit(13),
});
/** One port's PORTSC. */
export type PortRegister = ReturnType<typeof PORTSC>;

/** What an idle device shows before its reset: K if it is low-speed, J otherwise. */
export const LineState = { se0: 0, k: 1, j: 2 } as const;
