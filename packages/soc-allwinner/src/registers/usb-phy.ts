import { bit, field, register } from '@sdk/core';

/** The PHY's own range follows the MUSB's, and each host pair has a small one, the "PMU", after its OHCI's. */
export const [CONTROL_OFFSET, PMU_OFFSET] = [0x400, 0x800];
export const [CONTROL_SIZE, PMU_SIZE] = [0x2c, 0x14];

/** The chip's ID and VBUS inputs have no pins, so software forces them. */
export const FORCE = { low: 2, high: 3 } as const;
export const ISCR = register('ISCR', 0x00, {
  forceVbus: field(13, 12),
  forceId: field(15, 14),
  dataPullUp: bit(16),
  idPullUp: bit(17),
});
/** On the chips that have `powerDown`. Older ones shift analogue trims in here, or at 0x04, which is not modelled. */
export const PHYCTL = register('PHYCTL', 0x10, { powerDown: bit(3), vbusValid: bit(5) }, { reset: 1 << 3 });
export const OTGCTL = register('OTGCTL', 0x20, { toMusb: bit(0) }, { reset: 1 });

export const PMU = register('PMU', 0x00, { ulpiBypass: bit(0), bursts: field(10, 8) });
export const HCI_PHY_CTL = register('HCI_PHY_CTL', 0x10, { powerDown: bit(1) }, { reset: 1 << 1 });
