const SPEEDS = ['low', 'full', 'high', 'super', 'super-plus'] as const;

/** The speed of a USB link. */
export type UsbSpeed = (typeof SPEEDS)[number];

/** Whether a speed is SuperSpeed or faster. */
export const isSuperSpeed = (speed: UsbSpeed): boolean => speed === 'super' || speed === 'super-plus';

export const slowerOf = (a: UsbSpeed, b: UsbSpeed): UsbSpeed => (SPEEDS.indexOf(a) < SPEEDS.indexOf(b) ? a : b);

/** The largest packet that endpoint 0 may have. Only at full speed may a device choose a smaller one. */
export const largestControlPacket = (speed: UsbSpeed): number => (speed === 'low' ? 8 : isSuperSpeed(speed) ? 512 : 64);
