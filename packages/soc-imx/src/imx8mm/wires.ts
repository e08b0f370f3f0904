import { CCM, GPC, SRC, wiresOf } from '../wires.js';

export const CLOCKS = {
  USB_BUS: 88,
  PCIE1_CTRL: 103,
  PCIE1_PHY: 104,
  PCIE1_AUX: 105,
  USB_CORE_REF: 131,
  USB_PHY_REF: 132,
  PCIE1_ROOT: 169,
  USB1_CTRL_ROOT: 192,
};
export const RESETS = { PCIEPHY: 26, PCIEPHY_PERST: 27, PCIE_CTRL_APPS_EN: 28, PCIE_CTRL_APPS_TURNOFF: 29 };
/** Each is a node of its own, whose `reg` is this number. */
export const DOMAINS = { hsiomix: 0, pcie: 1, otg1: 2, otg2: 3 };

export const clock = wiresOf(CCM, 'IMX8MM_CLK_', CLOCKS);
export const reset = wiresOf(SRC, 'IMX8MQ_RESET_', RESETS);
export const domain = wiresOf(GPC, '&pgc_', DOMAINS);
