import type { Catalogue } from '@sdk/core';
import { findings as dwc3 } from '@sdk/dwc3';
import { findings as ohci } from '@sdk/ohci';

/** What the findings of these chips' drivers and models mean, for `bringup explain`. */
export const findings: Catalogue = {
  ...ohci,
  ...dwc3,
  'log-external-vbus': {
    summary: "The log shows that Allwinner's OTG port left its VBUS off",
    explanation:
      'The PHY does not drive VBUS while its detector says that something else does. A device in the socket then works only if that other supply is real.',
  },
  'sunxi-musb-mode': {
    summary: "Allwinner's MUSB has no valid dr_mode",
    explanation:
      "Linux logs \"Invalid or missing 'dr_mode' property\" and fails the probe with EINVAL. The H6's .dtsi leaves the property to the board.",
  },
  'sunxi-regulator-called-vbus': {
    summary: 'A regulator called just "vbus" stops Allwinner\'s MUSB',
    explanation:
      'Linux looks a supply up by regulator-name where a device has no node, as the no-op transceiver of musb-sunxi has not. That transceiver is refused a regulator that is in use, and the glue logs "Error getting usb-phy -19".',
  },
  'sunxi-otg-sram': {
    summary: 'The MUSB of an A10 or A20 does not get the SRAM for its FIFOs',
    explanation:
      'The chip\'s .dtsi leaves otg_sram disabled, so a board must enable it along with usb_otg. Otherwise musb-sunxi binds, its musb-hdrc device logs "musb_init_controller failed" with EBUSY, and the port has neither role.',
  },
  'sunxi-vbus-wrong-kind': {
    summary: "A VBUS regulator and the PMIC's USB power supply are confused",
    explanation:
      'usb0_vbus-supply names the regulator that drives VBUS, and usb0_vbus_power-supply the PMIC input that senses it. Given the other kind, the PHY defers for ever, and every USB port with it.',
  },
  'sunxi-drivevbus-off': {
    summary: "The PHY waits for an AXP PMIC's drivevbus regulator, which is never made",
    explanation:
      'N_VBUSEN is an input of the PMIC unless its node has x-powers,drive-vbus-en, and enabling reg_drivevbus is not enough. Linux logs "Couldn\'t get regulator usb0_vbus... Deferring probe", and every USB port waits.',
  },
};
