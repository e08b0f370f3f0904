import { supplies, type Part } from '@sdk/run';

const DWC2_SUPPLIES = { properties: supplies('vusb_a vusb_d vbus') };
const DWC2_PHY = { pattern: /^usb2-phy$/, examples: ['usb2-phy'] };

/** USB cores that many vendors license, and their wrappers. A wrapper starts the PHYs that have no name. */
export const usbControllers: readonly Part[] = [
  { matches: /^snps,dwc2$/, reads: DWC2_SUPPLIES, phyNames: { ...DWC2_PHY, mayBeUnnamed: true } },
  { matches: /^samsung,s3c6400-hsotg$/, reads: DWC2_SUPPLIES, phyNames: DWC2_PHY },
  {
    matches: /^snps,dwc3$/,
    usbLayer: 'core',
    phyNames: { pattern: /^usb[23]-(phy|\d+)$/, examples: ['usb2-phy', 'usb3-phy'], mayBeUnnamed: true },
  },
  { matches: /^cdns,usb3$/, usbLayer: 'core' },
  // Not Amlogic's or StarFive's, which have a dr_mode of their own.
  { matches: /^((qcom|ti),|(fsl,imx8mp|xlnx,(zynqmp|versal)|ti,(am437x|am654|keystone))-)dwc3$/, usbLayer: 'wrapper' },
  { matches: /^(ti,(am6[24]|j721e)-usb|fsl,imx8qm-usb3)$/, usbLayer: 'wrapper' },
];
