import { bit, field, register } from '@sdk/core';

// The "appl" range: NVIDIA's logic around the core.

export const PINMUX = register('PINMUX', 0x00, {
  perstReleased: bit(0),
  overrideClkreq: bit(2),
  clkreq: bit(3),
  overrideClockOutput: bit(4),
  clockIsInput: bit(5),
});
export const CONTROL = register('CONTROL', 0x04, { cardPresent: bit(6), train: bit(7) });
export const INTERRUPT_ENABLE = register('INTERRUPT_ENABLE', 0x08, {
  link: bit(0),
  msiReceived: bit(4),
  core: bit(8),
  cdmOnTegra234: bit(18),
  cdmOnTegra194: bit(19),
  intrOutput: bit(30),
  msiOutput: bit(31),
});
export const INTERRUPT_STATUS = register('INTERRUPT_STATUS', 0x0c, {
  link: bit(0, 'ro'),
  core: bit(8, 'ro'),
  cdm: bit(18, 'ro'),
});
export const LINK_INTERRUPT_ENABLE = register('LINK_INTERRUPT_ENABLE', 0x1c, { upOrDown: bit(3) });
export const LINK_INTERRUPT_STATUS = register('LINK_INTERRUPT_STATUS', 0x20, { upOrDown: bit(3, 'w1c') });
export const CORE_INTERRUPT_ENABLE = register('CORE_INTERRUPT_ENABLE', 0x44, { intx: bit(11) });
export const CDM_INTERRUPT_ENABLE = register('CDM_INTERRUPT_ENABLE', 0x90, { mismatch: bit(1) });
export const CDM_INTERRUPT_STATUS = register('CDM_INTERRUPT_STATUS', 0x94, { mismatch: bit(1, 'ro') });
export const SEND_MSI = register('SEND_MSI', 0xac, { vectors: field(31, 0, 'strobe') });
export const SEND_INTX = register('SEND_INTX', 0xb8, { asserted: bit(0) });
export const LINK = register('LINK', 0xcc, { up: bit(0, 'ro') });
export const DEBUG = register('DEBUG', 0xd0, { ltssm: field(8, 3, 'ro'), inL2: bit(21, 'ro') });
/** Sends PME_Turn_Off, which a card answers by taking the link to L2. */
export const TURN_OFF = register('TURN_OFF', 0xe4, { send: bit(0) });
export const MODE = register('MODE', 0x100, { type: field(3, 0) });
export const MODE_TYPE = { endpoint: 0, rootPort: 4 } as const;

/** Where in the controller's 32-bit aperture the DBI and the iATU answer. The low bits are ignored. */
export const DBI_BASE = register('DBI_BASE', 0x104, { value: field(31, 0) });
export const IATU_BASE = register('IATU_BASE', 0x108, { value: field(31, 0) });
export const DBI_ALIGN = 0x1000;
export const IATU_ALIGN = 0x4_0000;

// A P2U, the adapter between one lane of a controller and the UPHY.

export const P2U_COMMON = register('P2U_COMMON', 0x74, { protectSkipSize: bit(20) });
export const P2U_DEBOUNCE = register('P2U_DEBOUNCE', 0xa4, { time: field(15, 0) });
export const P2U_GEN3 = register('P2U_GEN3', 0xc0, { periodic: bit(0), trainPresets: bit(1) }, { reset: 1 });
export const P2U_GEN4 = register('P2U_GEN4', 0xc4, { trainPresets: bit(1) });
export const P2U_SEARCH = register('P2U_SEARCH', 0xd4, { twice: bit(18) }, { reset: 1 << 18 });

// The BPMP's service for the UPHY. A request is the command in the top half of a word, then the ID and a flag in bytes.

export const UPHY_SERVICE = 69;
export const UPHY_COMMAND = { pllOn: 3, controllerState: 4, pllOff: 5 } as const;
