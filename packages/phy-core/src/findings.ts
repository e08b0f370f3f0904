import type { Catalogue } from '@sdk/core';

/** What the findings that PHY drivers share mean. */
export const findings: Catalogue = {
  'phy-reference-unsupported': {
    summary: 'the reference clock of a USB PHY runs at a rate that its driver does not know',
    explanation:
      'The driver looks the rate up in a table, and fails with EINVAL if it is not there. On Exynos the rate comes from the samsung,clock-xusbxti node, which is where to correct it. On a Tegra210 with the usual 38.4 MHz crystal, Linux cannot start the EHCI PHYs at all, and the ports must go to XUSB.',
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
  'wrong-syscon': {
    summary: 'a phandle to system registers names the wrong node',
    explanation:
      'The driver reaches the PMU, the PMC or the system registers through this phandle. Linux refuses a node that offers no registers, but writes into any other without a word, and the PHY stays isolated. Point it at the right node.',
  },
};
