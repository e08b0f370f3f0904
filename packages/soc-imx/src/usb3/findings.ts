import type { Catalogue } from '@sdk/core';
import { findings as dwc3 } from '@sdk/dwc3';

export const findings: Catalogue = {
  ...dwc3,
  'imx-usb-dma-offset': {
    summary: "The dma-ranges of the i.MX8M Plus's USB glue has an offset",
    explanation:
      'It is there only to keep buffers below 4 GiB. With an offset, every probe succeeds, but the controller reads its rings from the wrong addresses and no device enumerates.',
  },
  'imx-usb-flag-ignored': {
    summary: "A flag of the i.MX8M Plus's USB glue is where nothing reads it",
    explanation:
      'The polarity of over-current and of port power, and the other fsl,… flags, belong on usb3_0 or usb3_1, and not on the DWC3 core inside it. The i.MX8M Mini spells some of them without "fsl,". Linux is silent, and keeps the default: active high.',
  },
  'imx-usb-phy-reference': {
    summary: "The i.MX8M Plus's USB PHY is set up for another reference clock than it gets",
    explanation:
      'The driver of this chip always selects 24 MHz, where the trees of the i.MX8MQ and Mini give their PHYs 100 MHz. The PHY has no lock bit, so every probe succeeds and no device is ever seen.',
    merging: { breaksAffected: true, silencesDevice: true },
  },
  'imx-usb3-phy-unpowered': {
    summary: "The i.MX8M Plus's USB PHY lists no power domain",
    explanation:
      'Its registers are outside that domain, so its probe succeeds. The DWC3 core then gets no clock from it, and times out in its soft reset.',
    merging: { silencesDevice: true },
  },
  'imx-usb-power-polarity': {
    summary: "A port's power output has the opposite polarity to the switch on its pad",
    explanation:
      'A pad that is muxed to USBn_OTG_PWR follows the controller, and not the regulator that names it as a GPIO. It is active high unless the glue has fsl,power-active-low, so VBUS goes off just when the port is powered.',
    merging: { breaksAffected: true },
  },
  'log-imx-dwc3-core': {
    summary: "The log says that the i.MX8M Plus's USB glue found no core",
    explanation: 'The glue fails with ENODEV unless it has an enabled child that is compatible with "snps,dwc3".',
  },
};
