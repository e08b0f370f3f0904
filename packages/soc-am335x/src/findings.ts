import type { Catalogue } from '@sdk/core';

/** What the findings of this chip's drivers mean, for `bringup explain`. */
export const findings: Catalogue = {
  'am335x-phy-alias': {
    summary: "An AM335x's USB PHY has no alias",
    explanation:
      "The number of its alias, phy0 or phy1, picks the PHY's register in the control module. Without one the probe fails, and its controller waits for ever.",
  },
  'am335x-musb-no-wrapper': {
    summary: "A MUSB's second range is not its wrapper",
    explanation: "musb-dsps reads the wrapper's revision from the range called control, and gives up if it is zero.",
  },
  'am335x-musb-fifos': {
    summary: 'A MUSB is described with too few endpoints, or too little RAM',
    explanation:
      'The driver has one table of FIFOs, for 16 endpoints and 16 KiB. mentor,num-eps and mentor,ram-bits only say whether it fits.',
  },
  'am335x-musb-dma': {
    summary: 'A MUSB cannot get its DMA channels',
    explanation:
      "A kernel with USB_TI_CPPI41_DMA, as Linux's own configurations have, waits for the engine for ever. One with MUSB_PIO_ONLY, or musb_hdrc.use_dma=0, does not.",
  },
};
