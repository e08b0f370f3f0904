import type { Catalogue } from '@sdk/core';
import { findings as designWare } from '@sdk/pcie-dwc/core';

/** What the findings of the PCIe controllers, and of the combo and PCIe 3 PHYs, mean. */
export const pcieFindings: Catalogue = {
  ...designWare,
  'rockchip-combphy-shared': {
    summary: 'Two enabled controllers name one Rockchip combo PHY',
    explanation:
      'The PHY has one lane, which is PCIe, USB 3 or SATA. Linux starts it for the first controller to probe, warns "phy type select … overwriting type", and lets the second probe without a link. Disable one; a USB controller can instead drop the PHY and keep USB 2.',
  },
  'rockchip-combphy-type': {
    summary: 'A Rockchip combo PHY is set to another protocol than its controller speaks',
    explanation:
      'The cell after the phandle is a PHY_TYPE. One that the PHY lacks fails the probe of the controller with EINVAL; with any other wrong one the probe succeeds, and no link comes up.',
  },
  'rockchip-combphy-rate': {
    summary: "A Rockchip combo PHY's reference clock is not 24, 25 or 100 MHz",
    explanation:
      'The PHY probes, but logs "unsupported rate" when a controller starts it, and that controller fails with EINVAL. The rate comes from assigned-clock-rates, rounded to what the divider can give.',
  },
  'rockchip-phy-not-connected': {
    summary: 'A PCIe or SATA controller names a combo or PCIe 3 PHY that the chip does not connect to it',
    explanation:
      'Linux starts that PHY without complaint. The right one stays off, so the controller probes and gets no link. Only pcie2x1l0 and pcie2x1l1 of the RK3588 have a choice of two.',
  },
  'rockchip-pcie3-lanes': {
    summary: "data-lanes of Rockchip's PCIe 3 PHY does not suit the controllers that are enabled",
    explanation:
      'Without data-lanes, every lane goes to the widest controller, and the others probe but never get a link. Each cell is a controller: 1 for pcie3x2 and 2 for pcie3x1 on the RK3568; 1 for pcie3x4, 2 for pcie3x2, 3 for pcie2x1l0 and 4 for pcie2x1l1 on the RK3588.',
  },
  'rockchip-pcie3-lock': {
    summary: "Rockchip's PCIe 3 PHY does not lock",
    explanation:
      "It needs a 100 MHz clock from the board, and its controller fails with ETIMEDOUT without one. Linux waits for the lock before it switches phy-supply on, so the generator's rail must be always on, or come on with vpcie3v3-supply.",
  },
  'rockchip-pcie-refclk-unused': {
    summary: 'A switched 100 MHz clock has no consumer, on a board that uses PCIe 3',
    explanation:
      "Linux leaves a gpio-gate-clock off unless a driver enables it. The controller enables every entry of its clocks, so the slot's reference clock goes at the end of that list.",
  },
  'rockchip-perst-unread': {
    summary: 'A Rockchip PCIe controller names PERST# as another binding does',
    explanation:
      'ep-gpios belongs to the RK3399, and this driver reads only reset-gpios. The line stays as the bootloader left it, so the card links by luck or not at all.',
  },
  'rockchip-perst-polarity': {
    summary: 'reset-gpios of a Rockchip PCIe controller is declared active-low',
    explanation:
      'Unlike most, this driver makes the line active to release PERST#. With GPIO_ACTIVE_LOW it ends up low, the card stays in reset, and Linux logs "Phy link never came up". Use GPIO_ACTIVE_HIGH.',
  },
};
