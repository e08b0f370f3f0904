import { bit, field, register } from '@sdk/core';

// Which bits belong to which PHY differs by chip: see `PhyLayout`.
export const UPHYPWR = register('UPHYPWR', 0x00, { down: field(14, 0) }, { reset: 0x7ff9 });
export const UPHYCLK = register('UPHYCLK', 0x04, { reference: field(2, 0), hostCommonOn: bit(7) });
export const UPHYRST = register('UPHYRST', 0x08, { held: field(10, 0) });
export const UPHY1CON = register('UPHY1CON', 0x34, { preventFloating: bit(0) });

/** In the power management unit. A PHY is isolated until its bit is set. */
export const PHY_CONTROL = register('USB_PHY_CONTROL', 0x704, { enable: bit(0) });
/** In the system registers: who has the pins that the host and the device controller share. */
export const USB_CFG = register('USB_CFG', 0x21c, { host: bit(0) });
