import { bit, field, register } from '@sdk/core';

// Offsets are from the start of each capability.

export const CAPABILITY = { msi: 0x05, express: 0x10, msix: 0x11 } as const;
export const CAPABILITY_HEADER = register(
  'CAPABILITY_HEADER',
  0,
  { id: field(7, 0, 'ro'), next: field(15, 8, 'ro') },
  { width: 16 },
);

export const FIRST_EXTENDED = 0x100;
export const EXTENDED = { vendorSpecific: 0x0b, l1Substates: 0x1e } as const;
export const EXTENDED_HEADER = register('EXTENDED_HEADER', 0, {
  id: field(15, 0, 'ro'),
  version: field(19, 16, 'ro'),
  next: field(31, 20, 'ro'),
});

const WORD = { width: 16 } as const;

export const MSI_CONTROL = register(
  'MSI_CONTROL',
  2,
  { enable: bit(0), log2Capable: field(3, 1, 'ro'), log2Enabled: field(6, 4), wide: bit(7, 'ro') },
  WORD,
);
export const MSI_ADDRESS = register('MSI_ADDRESS', 4, { value: field(31, 0) });
export const MSI_ADDRESS_HIGH = register('MSI_ADDRESS_HIGH', 8, { value: field(31, 0) });
/** It takes the place of MSI_ADDRESS_HIGH where that is missing. */
export const MSI_DATA = register('MSI_DATA', 12, { value: field(15, 0) }, WORD);

export const MSIX_CONTROL = register(
  'MSIX_CONTROL',
  2,
  { lastVector: field(10, 0, 'ro'), maskAll: bit(14), enable: bit(15) },
  WORD,
);
const PLACE_IN_BAR = { bar: field(2, 0, 'ro'), units8: field(31, 3, 'ro') };
export const MSIX_TABLE = register('MSIX_TABLE', 4, PLACE_IN_BAR);
export const MSIX_PENDING = register('MSIX_PENDING', 8, PLACE_IN_BAR);
/** Offsets within one entry of the table. */
export const MSIX_ENTRY = { address: 0, addressHigh: 4, data: 8, masked: 12, size: 16 } as const;

export const PORT_TYPE = { endpoint: 0, rootPort: 4, upstreamPort: 5, downstreamPort: 6 } as const;
export const EXPRESS_FLAGS = register(
  'EXPRESS_FLAGS',
  2,
  { version: field(3, 0, 'ro'), portType: field(7, 4, 'ro') },
  WORD,
);
/** A payload size is 128 bytes, shifted left by the field. */
export const DEVICE_CAPABILITIES = register('DEVICE_CAPABILITIES', 4, {
  maxPayload: field(2, 0, 'ro'),
  roleBasedErrors: bit(15, 'ro'),
});
export const DEVICE_CONTROL = register(
  'DEVICE_CONTROL',
  8,
  { correctable: bit(0), nonFatal: bit(1), fatal: bit(2), maxPayload: field(7, 5), maxReadRequest: field(14, 12) },
  { width: 16, reset: 0x2000 },
);
export const LINK_CAPABILITIES = register('LINK_CAPABILITIES', 0x0c, {
  gen: field(3, 0, 'ro'),
  width: field(9, 4, 'ro'),
  l0s: bit(10, 'ro'),
  l1: bit(11, 'ro'),
  reportsActive: bit(20, 'ro'),
});
export const LINK_CONTROL = register(
  'LINK_CONTROL',
  0x10,
  { l0s: bit(0), l1: bit(1), disable: bit(4), retrain: bit(5, 'strobe') },
  WORD,
);
export const LINK_STATUS = register(
  'LINK_STATUS',
  0x12,
  { gen: field(3, 0, 'ro'), width: field(9, 4, 'ro'), training: bit(11, 'ro'), active: bit(13, 'ro') },
  WORD,
);
export const LINK_CAPABILITIES_2 = register('LINK_CAPABILITIES_2', 0x2c, { gens: field(7, 1, 'ro') });
export const LINK_CONTROL_2 = register('LINK_CONTROL_2', 0x30, { targetGen: field(3, 0) }, WORD);

export const L1SS_CAPABILITIES = register('L1SS_CAPABILITIES', 4, {
  l1_2: bit(2, 'ro'),
  l1_1: bit(3, 'ro'),
  supported: bit(4, 'ro'),
  restoreUs: field(15, 8, 'ro'),
  powerOn: field(23, 19, 'ro'),
});
export const L1SS_CONTROL = register('L1SS_CONTROL', 8, { l1_2: bit(2), l1_1: bit(3) });
