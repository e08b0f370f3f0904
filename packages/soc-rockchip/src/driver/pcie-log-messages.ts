// What Linux prints for the PCIe controllers and for the combo and PCIe 3 PHYs.
import type { LogMessage } from '@sdk/core';

export const messages: readonly LogMessage[] = [
  { pattern: /^Phy link never came up/, driver: /^rockchip-dw-pcie/, means: 'link-down' },
  { pattern: /^PCIe Gen\.\d x(?<width>\d+) link up/, driver: /^rockchip-dw-pcie/, means: 'link-up' },
  { pattern: /^(?:lane number \d+, val \d+|bifurcation enabled)/, means: 'harmless' },
  {
    pattern: /lock failed 0x[\da-f]+, check input refclk/,
    means: {
      id: 'rockchip-pcie3-lock',
      severity: 'error',
      says: 'does not lock',
      causes: [
        "the board's 100 MHz clock generator is off when the first controller probes",
        'the PHY has no 0.9 V or 1.8 V supply',
      ],
      next: "make the generator's rail regulator-always-on, and measure the clock at the chip",
    },
  },
  {
    pattern: /^phy type select \d+ overwriting type \d+/,
    means: {
      id: 'rockchip-combphy-shared',
      severity: 'error',
      says: 'is asked for two protocols',
      causes: ['two of the PCIe, SATA and USB 3 controllers on this PHY are enabled'],
      next: 'disable the one that the board does not wire to this lane',
    },
  },
];
