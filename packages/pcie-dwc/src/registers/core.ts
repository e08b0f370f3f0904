import { bit, field, register, registerArray } from '@sdk/core';

// The DBI is the function's own configuration space, with the core's registers ("port logic") in the middle of it.

export const PORT_LOGIC = { start: 0x700, end: 0xc00 } as const;
/** A second view of the header, in which a write to a BAR sets its size. */
export const DBI2 = 0x1000;

/** Where an unrolled iATU is in the DBI, unless it has a range of its own. */
export const DBI_IATU = 0x30_0000;

export const ACK_FREQUENCY = register('ACK_FREQUENCY', 0x70c, {
  fastTrainingSets: field(15, 8),
  l0sEntranceUs: field(26, 24),
  enterAspm: bit(30),
});
/** `lanes` is twice the width, less one. */
export const PORT_LINK_CONTROL = register(
  'PORT_LINK_CONTROL',
  0x710,
  { dataLink: bit(5), lanes: field(21, 16) },
  { reset: 0x001f_0020 },
);
export const TIMER_CONTROL = register('TIMER_CONTROL', 0x718, { ackNakDelay: field(23, 19) });
export const DEBUG0 = register('DEBUG0', 0x728, { ltssm: field(5, 0, 'ro') });
export const DEBUG1 = register('DEBUG1', 0x72c, { linkUp: bit(4, 'ro'), training: bit(29, 'ro') });
export const SPEED_CONTROL = register('SPEED_CONTROL', 0x80c, { changeSpeed: bit(17) });
export const MISC_CONTROL = register('MISC_CONTROL', 0x8bc, { readOnlyWritable: bit(0) });
/** Three digits and a star in ASCII. It reads as zero before version 4.70a. */
export const VERSION = register('VERSION', 0x8f8, { text: field(31, 0, 'ro') });

export const LTSSM = { detect: 0x00, polling: 0x02, configuration: 0x07, recovery: 0x0d, L0: 0x11 } as const;

export const MSI_GROUP_SIZE = 32;
export const MSI_TARGET = register('MSI_TARGET', 0x820, { value: field(31, 0) });
export const MSI_TARGET_HIGH = register('MSI_TARGET_HIGH', 0x824, { value: field(31, 0) });
export const MSI_ENABLE = registerArray('MSI_ENABLE', 0x828, 12, { vectors: field(31, 0) });
export const MSI_MASK = registerArray('MSI_MASK', 0x82c, 12, { vectors: field(31, 0) });
export const MSI_STATUS = registerArray('MSI_STATUS', 0x830, 12, { vectors: field(31, 0, 'w1c') });

/** The check of the configuration registers (the CDM) against a second copy of them. */
export const CDM_CHECK = register('CDM_CHECK', 0xb20, {
  start: bit(0),
  continuous: bit(1),
  mismatch: bit(16, 'w1c'),
  complete: bit(18, 'w1c'),
});
export const CDM_ERROR_OFFSET = register('CDM_ERROR_OFFSET', 0xb28, { offset: field(31, 0, 'ro') });

// In the vendor-specific extended capability, whose place differs by controller.

export const COUNTER_CONTROL = register('COUNTER_CONTROL', 0x8, {
  clear: field(1, 0, 'strobe'),
  enable: field(4, 2, 'strobe'),
  event: field(23, 16),
  group: field(27, 24),
});
export const COUNTER_DATA = register('COUNTER_DATA', 0xc, { count: field(31, 0, 'ro') });
export const COUNTERS = { clearAll: 3, enableAll: 7, powerGroup: 5 } as const;
export const ASPM_EVENT = { txL0s: 2, rxL0s: 3, l1: 5, l1_1: 7, l1_2: 8 } as const;
