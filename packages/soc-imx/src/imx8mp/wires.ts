import type { WireDescription } from '@sdk/sim';
import { CCM, GPC, HSIO_BLK_CTRL, SRC, wiresOf } from '../wires.js';

export const CLOCKS = {
  PCIE_AUX: 120,
  USB_CORE_REF: 146,
  USB_PHY_REF: 147,
  PCIE_ROOT: 217,
  USB_ROOT: 255,
  USB_PHY_ROOT: 256,
  HSIO_ROOT: 268,
  HSIO_AXI: 311,
  USB_SUSP: 320,
};
export const RESETS = { PCIEPHY: 24, PCIEPHY_PERST: 25, PCIE_CTRL_APPS_EN: 26, PCIE_CTRL_APPS_TURNOFF: 27 };
/** Each is a node of its own, whose `reg` is this number. */
export const DOMAINS = { pcie_phy: 1, usb1_phy: 2, usb2_phy: 3, hsiomix: 17 };
/** The domains that USB and PCIe name. The blk-ctrl makes them out of the GPC's. */
export const HSIO_DOMAINS = { USB: 0, USB_PHY1: 1, USB_PHY2: 2, PCIE: 3, PCIE_PHY: 4 };

export const clock = wiresOf(CCM, 'IMX8MP_CLK_', CLOCKS);
export const reset = wiresOf(SRC, 'IMX8MP_RESET_', RESETS);
export const domain = wiresOf(GPC, '&pgc_', DOMAINS);
export const hsioDomain = wiresOf(HSIO_BLK_CTRL, 'IMX8MP_HSIOBLK_PD_', HSIO_DOMAINS);

/** The blk-ctrl's 100 MHz PLL, which can be the reference of the PCIe PHY. */
export const HSIO_PLL: WireDescription = { provider: HSIO_BLK_CTRL, id: 0, symbol: '&hsio_blk_ctrl' };
