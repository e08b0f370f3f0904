import { bit, field, register } from '@sdk/core';

export const GPR0 = register('GPR_REG0', 0x0, {
  pcieClock: bit(0),
  usbClock: bit(1),
  pciePhyApbReleased: bit(4),
  pciePhyInitReleased: bit(5),
});
export const GPR1 = register('GPR_REG1', 0x4, { pllLocked: bit(13, 'ro') });
export const GPR2 = register('GPR_REG2', 0x8, { p: field(5, 0), m: field(15, 6), s: field(18, 16) });
export const GPR3 = register('GPR_REG3', 0xc, { pllOutput: bit(17), pllReleased: bit(31) });
