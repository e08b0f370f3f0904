// What Linux's ci_hdrc_imx and ci_hdrc print.
import type { LogMessage } from '@sdk/core';

export const messages: readonly LogMessage[] = [
  // Most boards that print it have not muxed the input at all.
  { driver: /^imx_usb$/, pattern: /^No over current polarity defined/, means: 'harmless' },
  { driver: /^ci_hdrc$/, pattern: /^doesn't support (?:gadget|host)/, means: 'harmless' },
  {
    driver: /^ci_hdrc$/,
    pattern: /^(?:unable to init phy|error resetting controller|can't start host role)/,
    means: {
      id: 'log-controller-died',
      severity: 'error',
      says: 'gets no clock from its PHY',
      causes: ['fsl,usbphy or phys names the wrong PHY, or a disabled one', "the PHY's clock or power domain is off"],
      next: "compare the controller's PHY, phy_type and power-domains with the chip's .dtsi",
    },
  },
];
