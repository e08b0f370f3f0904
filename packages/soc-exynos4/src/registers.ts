import { bit, register } from '@sdk/core';

export const GATE_IP_FSYS = register('GATE_IP_FSYS', 0xc940, { usbHost: bit(12), usbDevice: bit(13) });

/** As in dt-bindings/clock/exynos4.h. */
export const CLK_XUSBXTI = 2;
export const CLK_USB_DEVICE = 305;
export const LAST_CLOCK = 461;

/** The gates that are modelled, by the id of their clock. */
export const GATES: ReadonlyMap<number, keyof typeof GATE_IP_FSYS.fields> = new Map([
  [304, 'usbHost'],
  [CLK_USB_DEVICE, 'usbDevice'],
] as const);
