import { findings as chipidea } from '@sdk/chipidea';
import type { Catalogue } from '@sdk/core';

export const chipIdeaFindings: Catalogue = {
  ...chipidea,
  'imx-usb-wrong-phy': {
    summary: 'An i.MX USB controller does not name the PHY that it is wired to',
    explanation:
      "Linux starts the PHY that is named, and for a ChipIdea any other if that is missing or disabled. The controller runs from the clock of its own PHY, so its reset never ends, and a real board may hang in the probe. With no PHY at all, a ChipIdea's probe fails with ENXIO.",
  },
  'imx-usb-phy-unpowered': {
    summary: 'Nothing turns on the power domain of an i.MX8M Mini USB PHY',
    explanation:
      'Each PHY has its own domain, pgc_otg1 or pgc_otg2, which Linux keeps on for the usb-nop-xceiv node that names it. Without it the controller has no clock, and its reset never ends.',
  },
  'imx-usb-wrong-usbmisc': {
    summary: 'An i.MX USB controller does not name its own port of the usbmisc block',
    explanation:
      'disable-over-current, the over-current and power polarities and the HSIC clock are set there. Linux writes them to whichever port fsl,usbmisc names, and leaves this one as the bootloader set it.',
  },
  'imx-hsic-pin-state': {
    summary: 'An HSIC port of an i.MX6 lacks its "idle" or "active" pin state',
    explanation:
      'Linux logs "pinctrl_hsic_idle lookup failed" or its counterpart, and the probe fails with ENODEV. A state named "default" does not do.',
  },
  'imx-over-current-both': {
    summary: 'An i.MX USB controller has both over-current polarities',
    explanation:
      'This mostly comes from a board that adds its polarity to that of a module. Linux takes over-current-active-high, so an active-low switch reads as a fault for ever and the port stays off.',
  },
  'imx-vbus-on-phy': {
    summary: 'The VBUS rail of an i.MX port is on its no-op PHY, which never turns it on',
    explanation:
      'The ChipIdea driver switches only its own vbus-supply. The no-op PHY takes the regulator for itself and leaves it off, so every probe succeeds and the socket has no power. Where the controller names the same regulator, its probe fails with EPERM.',
  },
};
