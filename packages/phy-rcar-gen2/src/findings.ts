import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'usb-channel-conflict': {
    summary: 'both controllers of one R-Car USB channel are enabled',
    explanation:
      'A channel is routed to one controller at a time. The first driver to initialise its PHY keeps the channel and the other gets EBUSY, so which of them works depends on the probe order. Disable the one that the connector is not meant for.',
  },
  'usb-channel-misrouted': {
    summary: 'an R-Car USB controller routes a channel to another controller',
    explanation:
      'The cell after the phandle chooses who gets the channel: 0 for PCI EHCI/OHCI, and 1 for HS-USB on channel 0 or xHCI on channel 2. With the wrong one, the controller probes and never sees a device. Correct the channel or the cell.',
  },
  'usb-channel-switched': {
    summary: 'both controllers of an R-Car USB channel are enabled, and a switch on the board chooses',
    explanation:
      'HS-USB reads its renesas,enable-gpios line, and probes only if the board is set up for it. While that line is inactive, the host controller has the channel. To use HS-USB reliably, disable the PCI bridge as well.',
  },
  'usb-channel-unknown': {
    summary: 'a child of the R-Car USB PHY is no channel that can be routed',
    explanation:
      'Only channels 0 and 2 have a switch. Without reg the probe fails with EINVAL, with reg = <1> nothing is routed, and with a higher number Linux registers no PHY, so every controller waits for ever. Correct reg.',
  },
};
