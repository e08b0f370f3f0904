import { supplies, type Part } from '@sdk/run';
import { pinsAsCells } from './pin-cells.js';

/** Blocks of chips that have no package of their own. */
export const socBlocks: readonly Part[] = [
  {
    matches: /^allwinner,sun\w+-\w+-usb-phy$/,
    reads: { properties: supplies('usb0_vbus usb1_vbus usb2_vbus usb3_vbus') },
  },
  pinsAsCells('atmel,pins', { stride: 4, key: 2 }),

  { matches: /^fsl,imx35-gpio$/, gpioLines: () => 32 },
  { matches: /^fsl,imx27-pwm$/, pwmChannels: 1 },
  { matches: /^fsl,imx\w+-pcie$/, needsClock: (name) => /^pcie(_bus|_phy|_aux)?$/.test(name ?? '') || undefined },
  pinsAsCells('fsl,pins', { stride: 6, key: 1, otherStride: 5 }),

  {
    matches: ({ parent }) => parent?.compatible.some((name) => /^marvell,comphy-(cp110|a3700)$/.test(name)) ?? false,
    isOneLane: true,
  },
  { matches: /^ti,omap[234]-gpio$/, gpioLines: () => 32 },
  { matches: /^(generic-ahci|ti,da850-ahci)$/, needsClock: () => true },
];
