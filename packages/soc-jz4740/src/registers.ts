import { bit, field, register, registerArray } from '@sdk/core';

/** The clock generator's gates. A set bit of CLKGR stops a clock; a set bit of OPCR (SCR on the JZ4740) runs one. */
export const CLKGR = register('CLKGR', 0x20, { bits: field(31, 0) }, { reset: 0xffff_ffff });
export const OPCR = register('OPCR', 0x24, { bits: field(31, 0) });

/** The JZ4770's PHY has its registers among the clock generator's. */
export const PHY_OFFSET = 0x3c;
export const USBPCR = register(
  'USBPCR',
  0x00,
  {
    tuning: field(19, 0),
    otgDisable: bit(20),
    powerDown: bit(21),
    powerOnReset: bit(22),
    externalVbus: field(24, 23),
    commonOn: bit(25),
    idPullUp: field(29, 28),
    aValid: bit(30),
    /** Clear makes it a device, whatever the ID pin says. */
    dualRole: bit(31),
  },
  { reset: 1 << 22 },
);

export const LINES_PER_BANK = 32;
const bankRegister = (name: string, offset: number, access: 'ro' | 'strobe') =>
  registerArray(name, offset, 0x20, { lines: field(31, 0, access) });
export const INTC_SOURCE = bankRegister('ICSR', 0x00, 'ro');
export const INTC_MASK = bankRegister('ICMR', 0x04, 'ro');
export const INTC_SET_MASK = bankRegister('ICMSR', 0x08, 'strobe');
export const INTC_CLEAR_MASK = bankRegister('ICMCR', 0x0c, 'strobe');
export const INTC_PENDING = bankRegister('ICPR', 0x10, 'ro');
