import { bit, field, register } from '@sdk/core';

/** In the control module, one for each PHY. */
export const PHY_CONTROL = [0, 1].map((index) =>
  register(
    `USB_CTRL${index}`,
    8 * index,
    { powerDown: bit(0), otgPowerDown: bit(1), detectVbus: bit(19), detectSessionEnd: bit(20) },
    { reset: 3 },
  ),
);

// The wrapper around each core.
export const REVISION = register('REVISION', 0x00, { value: field(31, 0, 'ro') }, { reset: 0x4ea2_0800 });
export const ENDPOINT_EVENTS = register('IRQSTAT0', 0x30, { tx: field(15, 0, 'w1c'), rx: field(31, 16, 'w1c') });
export const BUS_EVENTS = register('IRQSTAT1', 0x34, { bus: field(7, 0, 'w1c'), driveVbus: bit(8, 'w1c') });
/** For IRQSTAT0 and IRQSTAT1 in turn. */
export const ENABLES = [0, 1].map((index) => ({
  set: register(`IRQENABLESET${index}`, 0x38 + 4 * index, { events: field(31, 0) }),
  clear: register(`IRQENABLECLR${index}`, 0x40 + 4 * index, { events: field(31, 0) }),
}));
export const MODE = register('MODE', 0xe8, { forceId: bit(7), isB: bit(8) }, { reset: 0x100 });

export const MUSB_CORE = { endpoints: 16, ramBits: 12, multipoint: true } as const;
