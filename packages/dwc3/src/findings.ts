import type { Catalogue } from '@sdk/core';
import { findings as xhci } from '@sdk/xhci';

/** What the findings of this package mean, with those of the xHCI controller inside it. */
export const findings: Catalogue = {
  ...xhci,
  'dwc3-role-unchosen': {
    summary: 'A dual-role DWC3 controller has nothing to choose its role, and never becomes a host',
    explanation:
      'dr_mode is "otg", or missing, and the node has neither usb-role-switch nor an extcon. Linux then makes the controller a peripheral, or leaves the choice to its OTG block, which sees no ID pin. One whose role switch or extcon is unlinked, disabled or without an ID line stays a peripheral too, since user space can set the role only in debugfs. Every probe succeeds, and nothing that is plugged in appears. Set dr_mode = "host" for a Type-A socket or a hub, or name what detects the cable.',
    merging: { followsFrom: ['wiring-role'] },
  },
  'dwc3-role-switch-unused': {
    summary: 'A connector is linked to the role switch of a DWC3 controller that has only one role',
    explanation:
      'Linux registers the role switch only if dr_mode is "otg". The driver of the connector or Type-C controller sees usb-role-switch, and waits for it for ever, so it never turns VBUS on. Set dr_mode = "otg", or delete usb-role-switch.',
  },
  'dwc3-mode-unsupported': {
    summary: 'dr_mode asks for a role that this DWC3 controller is built without',
    explanation:
      'Linux logs "Configuration mismatch. dr_mode forced to", and runs the controller in the one role that it has. Correct dr_mode, or use another controller of the chip.',
  },
};
