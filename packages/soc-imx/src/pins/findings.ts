import type { Catalogue } from '@sdk/core';

export const findings: Catalogue = {
  'imx-pin-group-depth': {
    summary: 'A pin group is not at the depth at which Linux looks for it',
    explanation:
      'The groups of an IOMUXC are either all its children, or all inside nodes that hold several. The first group decides. For one at the other depth Linux logs "unable to find group for node", and the probe of its user fails with EINVAL.',
  },
  'imx-pin-group-ignored': {
    summary: 'A pin state is applied without the pads that it lists',
    explanation:
      'Linux takes a group whose fsl,pins is no multiple of six cells for an empty one, and of two groups with one node name it only ever uses the first. The device probes, with its pads as the bootloader left them.',
  },
  'imx-pad-not-gpio': {
    summary: 'A GPIO that USB or PCIe depends on does not reach its pad',
    explanation:
      'Requesting a GPIO does not switch the mux on an i.MX, and Linux does not compare the two. The line toggles inside the chip, while VBUS stays off or a hub or a card stays in reset. A pad that no state sets may have been set by the bootloader, and is not reported.',
    merging: { breaksAffected: true },
  },
  'imx-gpio-not-in-state': {
    summary: "A node's GPIO and its pin state are for different pads",
    explanation:
      'One of the two is probably left over from another board, or counts the banks from 0. If the GPIO is the right one, it works only where its pad is a GPIO from reset or from the bootloader.',
  },
  'imx-usb-input-doubled': {
    summary: 'Two pads of an i.MX6 are set as the same USB ID or over-current input',
    explanation:
      'The OTG ID can come from GPIO_1 or from ENET_RX_ER, and each over-current input has two pads too. Each entry selects its own pad as the input, so the last one wins. If that is not the one that is wired, the port never changes its role, or sees faults.',
  },
  'imx-pad-unknown': {
    summary: 'An entry of fsl,pins is no pad of this chip',
    explanation:
      "Each chip has its pads' registers at other offsets, though the macros of the i.MX6 Quad and DualLite have the same names. With another chip's pinfunc.h, or with cells missing, Linux writes the registers of some other pad.",
  },
};
