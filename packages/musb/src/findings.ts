import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'musb-no-transceiver': {
    summary: 'An Ingenic USB port has no phys',
    explanation:
      'The glue needs a PHY or a no-op transceiver, even where the transceiver is on the chip and has no registers. Linux logs "No transceiver configured" and the probe fails with ENODEV, so no gadget can bind. The JZ4740\'s .dtsi leaves this to the board: add a usb-nop-xceiv node, and name it in phys.',
  },
  'musb-mode-ignored': {
    summary: 'dr_mode asks an Ingenic USB port to be a host',
    explanation:
      "Linux 6.12 runs this port as a peripheral and never reads dr_mode: the JZ4740 has no host logic, and the JZ4770's is not supported. The probe succeeds, and devices plugged into the port never appear. Use the chip's OHCI port for them.",
  },
};
