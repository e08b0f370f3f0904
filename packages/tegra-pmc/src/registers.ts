import { bit, field, register, registerArray } from '@sdk/core';

export const CNTRL = register('PMC_CNTRL', 0x00, { blink: bit(7) });
export const PWRGATE_TOGGLE = register('PWRGATE_TOGGLE', 0x30, { gate: field(4, 0), start: bit(8) });
export const REMOVE_CLAMPING = register('REMOVE_CLAMPING_CMD', 0x34, { gates: field(31, 0, 'strobe') });
export const PWRGATE_STATUS = register('PWRGATE_STATUS', 0x38, { gates: field(31, 0, 'ro') });
export const CLK_OUT_CNTRL = register('PMC_CLK_OUT_CNTRL', 0x1a8, { out1: bit(2), out2: bit(10), out3: bit(18) });

// Tegra186 and later: the "pmc" range.
/** One bit for each I/O pad that can run at 3.3 V, set while it does. */
export const PADS_AT_3V3 = register('PMC_IMPL_E_33V_PWR', 0x40, { pads: field(7, 0) }, { reset: 0xff });
export const IO_DPD_REQ = register('PMC_IO_DPD_REQ', 0, { pads: field(29, 0), command: field(31, 30) });
export const IO_DPD_STATUS = register('PMC_IO_DPD_STATUS', 4, { pads: field(29, 0, 'ro') });
export const DPD_COMMAND = { powerUp: 1, powerDown: 2 } as const;

// The "wake" range.
export const WAKE_EVENTS = 96;
export const WAKE_CNTRL = registerArray('WAKE_AOWAKE_CNTRL', 0, 4, { filter: bit(1), activeHigh: bit(3) });
export const WAKE_MASK = registerArray('WAKE_AOWAKE_MASK_W', 0x180, 4, { enabled: bit(0) });
export const WAKE_ROUTING = registerArray('WAKE_AOWAKE_TIER2_ROUTING', 0x4cc, 4, { events: field(31, 0) });
export const WAKE_CTRL = register('WAKE_AOWAKE_CTRL', 0x4f4, { invertsInterrupt: bit(0) });
