import type { Catalogue } from './catalogue.js';

export const ehciFindings: Catalogue = {
  'ehci-died': {
    summary: 'an EHCI controller stopped with a fatal error',
    explanation:
      'The controller could not reach its schedules in memory, or stopped answering. Linux logs "HC died; cleaning up" and drops every device on the bus. Check the IOMMU and the clocks of the node.',
  },
  'dr-mode-ignored': {
    summary: 'a Tegra USB 2 controller is given dr_mode = "peripheral", but its compatible makes it a host',
    explanation:
      'Linux starts every nvidia,tegra*-ehci node as a host and never reads its dr_mode, so no gadget appears and VBUS may be driven against the other end. Use the -udc compatible of the chip for a peripheral or OTG port.',
  },
  'phy-reference-unsupported': {
    summary: 'the reference clock of a USB PHY runs at a rate that its driver does not know',
    explanation:
      'The driver looks the rate up in a table, and fails with EINVAL if it is not there. On Exynos the rate comes from the samsung,clock-xusbxti node, which is where to correct it. On a Tegra210 with the usual 38.4 MHz crystal, Linux cannot start the EHCI PHYs at all, and the ports must go to XUSB.',
  },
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
  'usb-pad-given-to-xusb': {
    summary: 'an enabled Tegra USB 2 controller has had its pad given to XUSB',
    explanation:
      'Each USB 2 pad serves either its own controller or XUSB. This tree enables both, which keeps the port usable under a kernel without the XUSB drivers. With them, devices appear on the XUSB controller and this one stays empty. For a device controller it is a warning, since its gadget is lost: set the function of the lane to "snps".',
  },
  'usb-pad-muxed-away': {
    summary: 'the pad of an enabled Tegra USB 2 controller is muxed to a controller that does not use it',
    explanation:
      'The XUSB pad controller applies nvidia,function when it probes, whether or not anything uses the lane. The EHCI controller comes up and never sees a device. Set the function to "snps", or give the lane to an enabled XUSB controller.',
  },
  'usb-phy-bad-mode': {
    summary: 'phy_type or dr_mode of a Tegra USB PHY has a value that its driver refuses',
    explanation:
      'The driver takes the types "utmi" and "ulpi", and the modes "host", "peripheral" and "otg". With any other it fails with EINVAL, and the controller waits for it for ever. Correct the value.',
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
  'utmi-legacy-mode': {
    summary: 'nvidia,has-legacy-mode is on the wrong Tegra USB PHY, or missing from the right one',
    explanation:
      'The first PHY of Tegra20 must be taken out of a legacy mode, and every other one must be enabled by a bit that it lacks. The property chooses between the two, so with a mistake the PHY has no clock unless the bootloader started it. Keep it on that one PHY.',
  },
  'utmi-pad-reset-missing': {
    summary: 'a Tegra UTMI PHY does not list the reset "utmi-pads"',
    explanation:
      'The pad registers of all the ports are in the first controller, and its reset clears them. Linux warns and carries on, and whether the port works then depends on the probe order and the bootloader. List that controller\'s reset as "utmi-pads".',
  },
  'utmi-parameter-missing': {
    summary: 'a Tegra UTMI PHY lacks one of its tuning properties',
    explanation:
      "These analogue settings have no defaults, so the probe fails and the controller waits for ever. Restore the property, with its value from the chip's .dtsi.",
  },
  'wrong-syscon': {
    summary: 'a phandle to system registers names the wrong node',
    explanation:
      'The driver reaches the PMU, the PMC or the system registers through this phandle. Linux refuses a node that offers no registers, but writes into any other without a word, and the PHY stays isolated. Point it at the right node.',
  },
};
