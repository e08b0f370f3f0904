import type { Catalogue } from '@sdk/core';

/** What the findings of this package mean. */
export const findings: Catalogue = {
  'pmc-core-supply-missing': {
    summary: 'The PMC has a core-domain but no core-supply',
    explanation:
      'On Tegra20 and Tegra30 the PMC scales the core voltage, and fails with ENODEV if it is given no regulator for it. Every device in a power domain is then lost, USB and PCIe among them. Add core-supply to the PMC, naming the regulator of VDD_CORE.',
  },
  'pmc-unknown-power-gate': {
    summary: 'A child of powergates is not named after a power gate of this chip',
    explanation:
      "Linux finds a power gate by its node's name. One unknown name fails the whole PMC with ENODEV, and every device in any of its domains is lost. Rename the node, or remove it if it was copied from another chip.",
  },
  'pmc-power-gate-unavailable': {
    summary: 'A driver switches a power gate that it may not have',
    explanation:
      'A driver whose node has no power-domains switches its partition itself. The PMC refuses that with EINVAL once the tree describes the gate under powergates. Give the node its power-domains.',
  },
};
