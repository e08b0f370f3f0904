import type { Catalogue } from '@sdk/core';
import { findings as dwc } from '@sdk/pcie-dwc/core';

export const findings: Catalogue = {
  ...dwc,
  'imx-pcie-refclk-mode': {
    summary: 'The pad mode of an i.MX8M PCIe PHY does not suit its reference clock',
    explanation:
      'With an oscillator on the board, "ref" names it and the pad is an input. Without one, "ref" is the chip\'s own clock and the pad is an output. Linux does not compare the two: the PLL of the PHY times out, or the link never comes up.',
  },
  'imx-pcie-refclk-rate': {
    summary: 'The reference clock of an i.MX8M PCIe PHY is not 100 MHz',
    explanation:
      "The PHY's PLL does not lock on another rate. For an oscillator on the board it is a warning, since Linux never reads the rate that the tree gives it.",
  },
  'imx-pcie-clkreq-unmuxed': {
    summary: 'An i.MX8M PCIe PHY waits for a CLKREQ# that no pad carries',
    explanation:
      'Unless it has fsl,clkreq-unsupported, a PHY that sends out the reference clock does so on request. It is a warning, since the bootloader may have muxed the pad.',
  },
  'imx-pcie-link-speed': {
    summary: 'An i.MX PCIe controller is given its link speed wrongly',
    explanation:
      'Its driver reads fsl,max-link-speed, and stays at Gen 1 without it. The generic max-link-speed has no effect. Only the i.MX8M Plus reaches Gen 3.',
  },
};
