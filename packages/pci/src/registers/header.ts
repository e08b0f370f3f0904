import { bit, field, register, registerArray } from '@sdk/core';

export const CONFIG_SIZE = 0x1000;

export const ID = register('ID', 0x00, { vendor: field(15, 0, 'ro'), device: field(31, 16, 'ro') });
export const COMMAND = register(
  'COMMAND',
  0x04,
  { io: bit(0), memory: bit(1), busMaster: bit(2), systemError: bit(8), intxDisable: bit(10) },
  { width: 16 },
);
export const STATUS = register('STATUS', 0x06, { intx: bit(3, 'ro'), capabilities: bit(4, 'ro') }, { width: 16 });
export const CLASS = register('CLASS', 0x08, { revision: field(7, 0, 'ro'), code: field(31, 8, 'ro') });
export const HEADER_TYPE = register(
  'HEADER_TYPE',
  0x0e,
  { layout: field(6, 0, 'ro'), multiFunction: bit(7, 'ro') },
  { width: 8 },
);
export const BAR = registerArray('BAR', 0x10, 4, { value: field(31, 0) });
export const BAR_FLAG = { io: 1, wide: 4, prefetchable: 8 } as const;
export const CAPABILITIES = register('CAPABILITIES', 0x34, { first: field(7, 0, 'ro') }, { width: 8 });
export const INTERRUPT = register('INTERRUPT', 0x3c, { line: field(7, 0), pin: field(15, 8, 'ro') }, { width: 16 });

// A bridge's header.

export const BRIDGE_LAYOUT = 1;
export const BRIDGE_CLASS = 0x060400;
export const BUSES = register('BUSES', 0x18, {
  primary: field(7, 0),
  secondary: field(15, 8),
  subordinate: field(23, 16),
});
export const IO_WINDOW = register(
  'IO_WINDOW',
  0x1c,
  { baseIsWide: bit(0, 'ro'), base: field(7, 4), limitIsWide: bit(8, 'ro'), limit: field(15, 12) },
  { width: 16, reset: 0x0101 },
);
export const MEMORY_WINDOW = register('MEMORY_WINDOW', 0x20, { base: field(15, 4), limit: field(31, 20) });
export const PREFETCH_WINDOW = register(
  'PREFETCH_WINDOW',
  0x24,
  { baseIsWide: bit(0, 'ro'), base: field(15, 4), limitIsWide: bit(16, 'ro'), limit: field(31, 20) },
  { reset: 0x0001_0001 },
);
export const PREFETCH_BASE_HIGH = register('PREFETCH_BASE_HIGH', 0x28, { value: field(31, 0) });
export const PREFETCH_LIMIT_HIGH = register('PREFETCH_LIMIT_HIGH', 0x2c, { value: field(31, 0) });
export const IO_WINDOW_HIGH = register('IO_WINDOW_HIGH', 0x30, { base: field(15, 0), limit: field(31, 16) });
export const BRIDGE_CONTROL = register(
  'BRIDGE_CONTROL',
  0x3e,
  { forwardErrors: bit(1), secondaryReset: bit(6) },
  { width: 16 },
);

/** Bridge windows start and end on multiples of these. */
export const IO_GRAIN = 0x1000;
export const MEMORY_GRAIN = 0x10_0000;
