import { bit, field, register } from '@sdk/core';

export const CAPLENGTH = register('CAPLENGTH', 0x00, { length: field(7, 0, 'ro'), version: field(31, 16, 'ro') });

export const HCSPARAMS1 = register('HCSPARAMS1', 0x04, {
  maxSlots: field(7, 0, 'ro'),
  maxInterrupters: field(18, 8, 'ro'),
  maxPorts: field(31, 24, 'ro'),
});

export const HCSPARAMS2 = register('HCSPARAMS2', 0x08, {
  segmentTableMax: field(7, 4, 'ro'),
  scratchpadsHigh: field(25, 21, 'ro'),
  scratchpadsLow: field(31, 27, 'ro'),
});

export const HCCPARAMS1 = register('HCCPARAMS1', 0x10, {
  addresses64: bit(0, 'ro'),
  contextSize64: bit(2, 'ro'),
  portPowerControl: bit(3, 'ro'),
  /** In words. */
  extendedCapabilities: field(31, 16, 'ro'),
});

export const DBOFF = register('DBOFF', 0x14, { words: field(31, 2, 'ro') });
export const RTSOFF = register('RTSOFF', 0x18, { units32: field(31, 5, 'ro') });

// Extended capabilities. Their offsets count from the start of each.

export const CapabilityId = { legacySupport: 1, supportedProtocol: 2 } as const;

const header = { id: field(7, 0, 'ro'), nextWords: field(15, 8, 'ro') };

export const CAPABILITY = register('XECP', 0, header);
export const USBLEGSUP = register('USBLEGSUP', 0, { ...header, firmwareOwns: bit(16), systemOwns: bit(24) });

export const PROTOCOL = register('PROTOCOL', 0, { ...header, minor: field(23, 16, 'ro'), major: field(31, 24, 'ro') });
export const PROTOCOL_NAME = register('PROTOCOL_NAME', 4, { name: field(31, 0, 'ro') });
export const PROTOCOL_PORTS = register('PROTOCOL_PORTS', 8, {
  first: field(7, 0, 'ro'),
  count: field(15, 8, 'ro'),
  speedCount: field(31, 28, 'ro'),
});
export const PROTOCOL_SLOT = register('PROTOCOL_SLOT', 12, { slotType: field(4, 0, 'ro') });
/** The first of `speedCount`. Its bit rate is `mantissa` times 1000 to the `exponent`. */
export const PROTOCOL_SPEED = register('PROTOCOL_SPEED', 16, {
  id: field(3, 0, 'ro'),
  exponent: field(5, 4, 'ro'),
  mantissa: field(31, 16, 'ro'),
});

/** "USB ", as PROTOCOL_NAME has it. */
export const USB_NAME = 0x20425355;

/** The speed IDs of a protocol that lists none of its own. */
export const DEFAULT_SPEED_IDS = { full: 1, low: 2, high: 3, super: 4, 'super-plus': 5 } as const;

/** The class code of a controller that is a PCI function. */
export const XHCI_PCI_CLASS = 0x0c0330;
