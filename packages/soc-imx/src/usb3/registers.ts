import { bit, field, register } from '@sdk/core';

/** In the first range of the glue's node. Its sources are armed only for a suspend. */
export const USB_WAKEUP_CTRL = register('USB_WAKEUP_CTRL', 0x0, { sources: field(5, 0), enable: bit(31) });

// The glue, in the second range of its node.
export const USB_CTRL0 = register(
  'USB_CTRL0',
  0x0,
  { portPowerControl: bit(12), usb3Fixed: bit(22), usb2Fixed: bit(23) },
  { reset: 1 << 12 },
);
export const USB_CTRL1 = register('USB_CTRL1', 0x4, { overCurrentLow: bit(16), powerLow: bit(17) });

/** The values of PHY_CTRL0.reference. */
export const Reference = { mhz24: 0x2a, mhz100: 0x27 } as const;

// The PHY. Its tuning registers change no verdict, and are left out.
export const PHY_CTRL0 = register(
  'PHY_CTRL0',
  0x0,
  { superSpeedReference: bit(2), reference: field(10, 5) },
  { reset: Reference.mhz100 << 5 },
);
export const PHY_CTRL1 = register('PHY_CTRL1', 0x4, { reset: bit(0), testReset: bit(3) });
export const PHY_CTRL2 = register('PHY_CTRL2', 0x8, { transmit: bit(8), otgDisabled: bit(9) });
