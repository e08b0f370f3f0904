import type { Catalogue } from '@sdk/core';

/** What the findings that PHY drivers share mean. */
export const findings: Catalogue = {
  'phy-reference-unsupported': {
    summary: 'the reference clock of a USB PHY runs at a rate that its driver does not know',
    explanation:
      'The driver looks the rate up in a table, and fails with EINVAL if it is not there. If the rate is wrong, correct it on the node of the crystal. If the crystal really runs at that rate, Linux cannot start this PHY at all, and its ports must go to another controller.',
  },
  'usb-phy-dead': {
    summary: 'a USB PHY is switched on but does not run',
    explanation:
      'Its clock never came, or it stayed isolated or in reset. Linux logs a time-out or nothing, and the controller then hangs or sees no device. Check the ranges, clocks, resets and phandles of the node.',
  },
  'usb-phy-mismatch': {
    summary: 'a USB controller is given a PHY that is not the one wired to it',
    explanation:
      'Linux starts whichever PHY the tree names, and does not check that it leads to this controller. The right one stays off, so the controller hangs or its port is dead. Name the PHY of this controller, with the same phy_type.',
  },
};
