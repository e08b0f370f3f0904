import type { Catalogue } from '@sdk/core';

export const findings: Catalogue = {
  'imx-pin-group-depth': {
    summary: 'A pin group is not at the depth at which Linux looks for it',
    explanation:
      'The groups of an IOMUXC are either all its children, or all inside nodes that hold several. The first group decides. For one at the other depth Linux logs "unable to find group for node", and the probe of its user fails with EINVAL.',
  },
  'imx-pad-unknown': {
    summary: 'An entry of fsl,pins is no pad of this chip',
    explanation:
      "Each chip has its pads' registers at other offsets, though the macros of the i.MX6 Quad and DualLite have the same names. With another chip's pinfunc.h, or with cells missing, Linux writes the registers of some other pad.",
  },
};
