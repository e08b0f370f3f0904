import { bit, field, register } from '@sdk/core';

// Power management and advanced error reporting (AER). Offsets are from the start of each capability.

const WORD = { width: 16 } as const;

export const POWER_MANAGEMENT_ID = 0x01;
export const POWER_STATE = { d0: 0, d3hot: 3 } as const;
/** `pmeFrom` has a bit for each power state. */
export const POWER_CAPABILITIES = register(
  'POWER_CAPABILITIES',
  2,
  { version: field(2, 0, 'ro'), pmeFrom: field(15, 11, 'ro') },
  WORD,
);
export const POWER_CONTROL = register(
  'POWER_CONTROL',
  4,
  { state: field(1, 0), keepsState: bit(3, 'ro'), pmeEnable: bit(8), pme: bit(15, 'w1c') },
  WORD,
);

export const AER_ID = 0x01;
export const UNCORRECTABLE_STATUS = register('UNCORRECTABLE_STATUS', 0x04, { errors: field(31, 0, 'w1c') });
export const UNCORRECTABLE_MASK = register('UNCORRECTABLE_MASK', 0x08, { errors: field(31, 0) });
export const FATAL_ERRORS = register('FATAL_ERRORS', 0x0c, { errors: field(31, 0) }, { reset: 0x0046_2030 });
export const CORRECTABLE_STATUS = register('CORRECTABLE_STATUS', 0x10, { errors: field(31, 0, 'w1c') });
export const CORRECTABLE_MASK = register('CORRECTABLE_MASK', 0x14, { errors: field(31, 0) }, { reset: 0x2000 });
export const FIRST_ERROR = register('FIRST_ERROR', 0x18, { bit: field(4, 0, 'ro') });

// A root port's AER capability goes on.
export const ROOT_ERROR_COMMAND = register('ROOT_ERROR_COMMAND', 0x2c, {
  correctable: bit(0),
  nonFatal: bit(1),
  fatal: bit(2),
});
export const ROOT_ERROR_STATUS = register('ROOT_ERROR_STATUS', 0x30, {
  correctable: bit(0, 'w1c'),
  moreCorrectable: bit(1, 'w1c'),
  uncorrectable: bit(2, 'w1c'),
  moreUncorrectable: bit(3, 'w1c'),
  firstIsFatal: bit(4, 'w1c'),
  nonFatal: bit(5, 'w1c'),
  fatal: bit(6, 'w1c'),
});
export const ERROR_SOURCE = register('ERROR_SOURCE', 0x34, {
  correctable: field(15, 0, 'ro'),
  uncorrectable: field(31, 16, 'ro'),
});

// In a root port's PCI Express capability.
export const ROOT_CONTROL = register('ROOT_CONTROL', 0x1c, { pmeInterrupt: bit(3) }, WORD);
export const ROOT_STATUS = register('ROOT_STATUS', 0x20, {
  requester: field(15, 0, 'ro'),
  pme: bit(16, 'w1c'),
  morePme: bit(17, 'ro'),
});
