import { ccuBit, pinBanks, type PhyPort, type Soc } from './soc.js';

const [AHB_GATES, APB0_GATES, USB_CLK] = [0x060, 0x068, 0x0cc];
const PHY_CLOCK = ccuBit('CLK_USB_PHY', 125, USB_CLK, 8);

const port = (index: number): PhyPort => ({
  index,
  clock: PHY_CLOCK,
  reset: ccuBit(`RST_USB_PHY${index}`, 1 + index, USB_CLK, index),
});

/** The hosts are numbered from 0, and are on the PHY's ports 1 and 2. */
function hostPort(n: number): PhyPort {
  const address = 0x01c1_4000 + n * 0x8000;
  const ehci = ccuBit(`CLK_AHB_EHCI${n}`, 27 + 2 * n, AHB_GATES, 1 + 2 * n);
  const ohci = ccuBit(`CLK_AHB_OHCI${n}`, 28 + 2 * n, AHB_GATES, 2 + 2 * n);
  const ohciClock = ccuBit(`CLK_USB_OHCI${n}`, 123 + n, USB_CLK, 6 + n);
  return {
    ...port(n + 1),
    host: {
      ehci: { name: `ehci${n}`, address, line: 39 + n, clocks: [ehci], resets: [] },
      ohci: { name: `ohci${n}`, address: address + 0x400, line: 64 + n, clocks: [ohciClock, ohci], resets: [] },
      ehciBus: { clock: ehci },
      ohciBus: { clock: ohci },
      ohciClock,
    },
  };
}

const chip = (name: string, family: string, clocks: number): Soc => ({
  name,
  compatible: [`allwinner,${family}`],
  hostFamily: family,
  ccus: [
    {
      name: 'ccu',
      compatible: [`allwinner,${family}-ccu`],
      kconfig: 'SUN4I_A10_CCU',
      address: 0x01c2_0000,
      size: 0x400,
      clocks,
      resets: 23,
    },
  ],
  pios: [
    {
      name: 'pio',
      compatible: `allwinner,${family}-pinctrl`,
      kconfig: 'PINCTRL_SUN4I_A10',
      address: 0x01c2_0800,
      lines: [28],
      clock: ccuBit('CLK_APB0_PIO', 74, APB0_GATES, 5),
      banks: [
        ...pinBanks(['A', 18], ['B', 24], ['C', 25], ['D', 28], ['E', 12], ['F', 6], ['G', 12]),
        { letter: 'H', pins: 28, eint: { bank: 0, from: 0, to: 21, first: 0 } },
        { letter: 'I', pins: 22, eint: { bank: 0, from: 10, to: 19, first: 22 } },
      ],
      isStrict: false,
    },
  ],
  hasOtgSram: true,
  musb: {
    name: 'musb',
    compatible: 'allwinner,sun4i-a10-musb',
    endpoints: 6,
    address: 0x01c1_3000,
    line: 38,
    clocks: [ccuBit('CLK_AHB_OTG', 26, AHB_GATES, 0)],
    resets: [],
  },
  phy: { compatible: `allwinner,${family}-usb-phy`, sharesClock: true, ports: [port(0), hostPort(0), hostPort(1)] },
});

export const A10: Soc = {
  ...chip('Allwinner A10', 'sun4i-a10', 167),
  intc: { compatible: 'allwinner,sun4i-a10-ic', address: 0x01c2_0400 },
};
export const A20: Soc = chip('Allwinner A20', 'sun7i-a20', 171);
