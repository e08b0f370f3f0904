import { bit, field, register, registerArray } from '@sdk/core';

// The USB "non-core" registers, which Linux calls usbmisc.
export const PORT_CTRL = registerArray('USBNC_CTRL', 0, 4, {
  nonBurst: bit(1),
  ignoresOverCurrent: bit(7),
  overCurrentActiveLow: bit(8),
  powerActiveHigh: bit(9),
  utmiClockOn: bit(13),
});
/** Of the i.MX6's third and fourth ports. */
export const HSIC_CTRL = (port: number) =>
  register('USBNC_HSIC_CTRL', 0x10 + (port - 2) * 4, { clockOn: bit(11), enable: bit(12) });

// The i.MX6's UTMI PHY.
export const PHY_PWD = register('USBPHY_PWD', 0x00, { parts: field(20, 10) }, { reset: 0x1e_1c00 });
export const PHY_CTRL = register(
  'USBPHY_CTRL',
  0x30,
  { lowSpeed: bit(14), lowSpeedBehindHub: bit(15), clockGate: bit(30), softReset: bit(31) },
  { reset: 0xc000_0000 },
);
/** Aliases, which set or clear the bits that are written as 1. */
export const PHY_CTRL_SET = PHY_CTRL.at(0x34, 'USBPHY_CTRL_SET');
export const PHY_CTRL_CLR = PHY_CTRL.at(0x38, 'USBPHY_CTRL_CLR');
