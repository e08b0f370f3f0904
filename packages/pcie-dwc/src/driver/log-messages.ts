// What Linux's DesignWare core prints under the name of any glue driver, and what the Tegra glue adds.
import type { LogMessage } from '@sdk/core';

export const messages: readonly LogMessage[] = [
  {
    pattern: /^(?:phy link never came up|PCIe link is not up|PCIe Link Fail|link is down$)/i,
    driver: /pci/,
    means: 'link-down',
  },
  { pattern: /^(?:PCIe Gen\.\d x(?<width>\d+) link up|link (?:is )?up\b)/i, driver: /pci/, means: 'link-up' },
  { pattern: /^Failed to (?:read ASPM|get slot regulators: -19)/, driver: /^tegra/, means: 'harmless' },
];
