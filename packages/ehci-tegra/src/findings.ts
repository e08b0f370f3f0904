import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'dr-mode-ignored': {
    summary: 'a Tegra USB 2 controller is given dr_mode = "peripheral", but its compatible makes it a host',
    explanation:
      'Linux starts every nvidia,tegra*-ehci node as a host and never reads its dr_mode, so no gadget appears and VBUS may be driven against the other end. Use the -udc compatible of the chip for a peripheral or OTG port.',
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
};
