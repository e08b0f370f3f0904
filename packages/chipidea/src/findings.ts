import type { Catalogue } from '@sdk/core';
import { findings as ehci } from '@sdk/ehci';

/** What the findings of this package mean, with those of the EHCI controller inside it. */
export const findings: Catalogue = {
  ...ehci,
  'chipidea-role-unsupported': {
    summary: 'dr_mode asks for the device role of a ChipIdea controller that is only a host',
    explanation:
      'Linux logs "doesn\'t support gadget" and "no supported roles", and the probe fails with ENODEV. Use the OTG controller of the chip for a gadget.',
  },
  'chipidea-phy-interface': {
    summary: 'phy_type selects an interface that the PHY of a ChipIdea controller is not on',
    explanation:
      'The core runs from the clock of the selected interface. With no PHY there its reset never ends, and a real board may hang in the probe.',
  },
  'chipidea-extcon-order': {
    summary: 'The ID detector of a ChipIdea controller is listed where Linux expects the VBUS detector',
    explanation:
      'The first entry of extcon is for VBUS, and the second for ID. With one entry the role still comes from the ID pin of the chip, which such a board does not use. Write extcon = <0>, <&id>, or name a detector of both twice.',
  },
  'chipidea-role-unchosen': {
    summary: 'A ChipIdea controller has a role switch that nothing sets to host',
    explanation:
      'With usb-role-switch the driver ignores the ID pin, and starts as a peripheral. It does not read role-switch-default-mode. Link a connector or a Type-C controller to the switch, set dr_mode = "host", or delete usb-role-switch to use the ID pin.',
  },
};
