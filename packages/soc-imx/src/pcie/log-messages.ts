import type { LogMessage } from '@sdk/core';

export const messages: readonly LogMessage[] = [
  {
    pattern: /^waiting for PHY ready timeout/,
    driver: /^imx6q-pcie$/,
    means: {
      id: 'imx-pcie-refclk-mode',
      severity: 'error',
      says: 'gave up on its PHY, whose PLL never locked',
      causes: [
        'fsl,refclk-pad-mode makes the pad an input, and the board has no oscillator',
        'the oscillator or clock generator is not powered or not enabled',
        'the pad is an output, and "ref" is not the clock inside the chip',
      ],
      next: 'look for 100 MHz on PCIE_CLK_P and PCIE_CLK_N, and compare fsl,refclk-pad-mode with the schematic',
    },
  },
  { pattern: /^Link: (?:Only Gen1 is enabled|Gen2 disabled)/, driver: /^imx6q-pcie$/, means: 'harmless' },
];
