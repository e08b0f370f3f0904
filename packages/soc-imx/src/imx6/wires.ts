import { CCM, wiresOf } from '../wires.js';

export const CLOCKS = {
  IPG: 62,
  PCIE_AXI: 144,
  USBOH3: 162,
  PLL3_USB_OTG: 172,
  PLL7_USB_HOST: 176,
  PLL6_ENET: 177,
  USBPHY1: 182,
  USBPHY2: 183,
  SATA_REF_100M: 187,
  PCIE_REF_125M: 189,
  LVDS1_GATE: 206,
  LVDS2_GATE: 207,
};

export const clock = wiresOf(CCM, 'IMX6QDL_CLK_', CLOCKS);
