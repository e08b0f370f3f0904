// The H3, H5 and A64 have one address map and one layout of gates, and number the gates differently.
import { ccuBit, pinBanks, type Ccu, type CcuBit, type PhyPort, type Pio, type Soc } from './soc.js';

const [BUS_GATES, APB1_GATES, USB_CLK, BUS_RESETS] = [0x060, 0x068, 0x0cc, 0x2c0];
const [OTG_BIT, EHCI_BIT, OHCI_BIT] = [23, 24, 28];

/** The numbers of the gates or resets of the MUSB, and of the first EHCI and OHCI. */
type BusIds = readonly [otg: number, ehci: number, ohci: number];

function partsOf(n: number, clocks: BusIds, resets: BusIds) {
  const bus = (kind: string, which: 1 | 2, bit: number) => ({
    clock: ccuBit(`CLK_BUS_${kind}${n}`, clocks[which] + n, BUS_GATES, bit + n),
    reset: ccuBit(`RST_BUS_${kind}${n}`, resets[which] + n, BUS_RESETS, bit + n),
  });
  const address = 0x01c1_a000 + n * 0x1000;
  return {
    ehci: { name: `ehci${n}`, address, line: 72 + 2 * n },
    ohci: { name: `ohci${n}`, address: address + 0x400, line: 73 + 2 * n },
    ehciBus: bus('EHCI', 1, EHCI_BIT),
    ohciBus: bus('OHCI', 2, OHCI_BIT),
  };
}

const phyPort = (index: number, firstClock: number) => ({
  index,
  clock: ccuBit(`CLK_USB_PHY${index}`, firstClock + index, USB_CLK, 8 + index),
  reset: ccuBit(`RST_USB_PHY${index}`, index, USB_CLK, index),
});

const musb = (family: string, endpoints: number, [clock]: BusIds, [reset]: BusIds): Soc['musb'] => ({
  name: 'musb',
  compatible: `allwinner,${family}-musb`,
  endpoints,
  address: 0x01c1_9000,
  line: 71,
  clocks: [ccuBit('CLK_BUS_OTG', clock, BUS_GATES, OTG_BIT)],
  resets: [ccuBit('RST_BUS_OTG', reset, BUS_RESETS, OTG_BIT)],
});

const CCU = { name: 'ccu', address: 0x01c2_0000, size: 0x400 } as const;
const PIO = { name: 'pio', address: 0x01c2_0800 } as const;
const R_INTC = { compatible: 'allwinner,sun6i-a31-r-intc', address: 0x01f0_0c00, nmi: 32 };

const rCcu = (family: string): Ccu => ({
  name: 'r-ccu',
  compatible: [`allwinner,${family}-r-ccu`],
  kconfig: 'SUN8I_R_CCU',
  address: 0x01f0_1400,
  size: 0x100,
  clocks: 12,
  resets: 6,
});

const rPio = (family: string, pins: number, isStrict: boolean): Pio => ({
  name: 'r-pio',
  compatible: `allwinner,${family}-r-pinctrl`,
  kconfig: `PINCTRL_${family.toUpperCase().replace('-', '_')}_R`,
  address: 0x01f0_2c00,
  lines: [45],
  clock: ccuBit('CLK_APB0_PIO', 3, 0x28, 0),
  banks: pinBanks(['L', pins, 0]),
  isStrict,
});

const H3_CLOCKS: BusIds = [32, 33, 37];
const H3_RESETS: BusIds = [17, 18, 22];

function h3Port(n: number): PhyPort {
  const { ehci, ohci, ehciBus, ohciBus } = partsOf(n, H3_CLOCKS, H3_RESETS);
  const ohciClock = ccuBit(`CLK_USB_OHCI${n}`, 92 + n, USB_CLK, 16 + n);
  const [clocks, resets] = [
    [ehciBus.clock, ohciBus.clock],
    [ehciBus.reset, ohciBus.reset],
  ];
  return {
    ...phyPort(n, 88),
    host: {
      ehci: { ...ehci, clocks, resets },
      ohci: { ...ohci, clocks: [...clocks, ohciClock], resets },
      ...{ ehciBus, ohciBus, ohciClock },
    },
  };
}

const H3_PIO = { ...PIO, clock: ccuBit('CLK_BUS_PIO', 54, APB1_GATES, 5), isStrict: false };
const H3_CCU = { ...CCU, kconfig: 'SUN8I_H3_CCU' };

export const H3: Soc = {
  name: 'Allwinner H2+/H3',
  compatible: ['allwinner,sun8i-h3', 'allwinner,sun8i-h2-plus'],
  hostFamily: 'sun8i-h3',
  ccus: [{ ...H3_CCU, compatible: ['allwinner,sun8i-h3-ccu'], clocks: 115, resets: 54 }, rCcu('sun8i-h3')],
  pios: [
    {
      ...H3_PIO,
      compatible: 'allwinner,sun8i-h3-pinctrl',
      kconfig: 'PINCTRL_SUN8I_H3',
      lines: [11, 17],
      banks: pinBanks(['A', 22, 0], ['C', 17], ['D', 18], ['E', 16], ['F', 7], ['G', 14, 1]),
    },
    rPio('sun8i-h3', 12, false),
  ],
  intc: R_INTC,
  musb: musb('sun8i-h3', 5, H3_CLOCKS, H3_RESETS),
  phy: { compatible: 'allwinner,sun8i-h3-usb-phy', powerDown: 'host', ports: [0, 1, 2, 3].map(h3Port) },
};

export const H5: Soc = {
  ...H3,
  name: 'Allwinner H5',
  compatible: ['allwinner,sun50i-h5'],
  ccus: [{ ...H3_CCU, compatible: ['allwinner,sun50i-h5-ccu'], clocks: 116, resets: 55 }, rCcu('sun8i-h3')],
  pios: [
    {
      ...H3_PIO,
      compatible: 'allwinner,sun50i-h5-pinctrl',
      kconfig: 'PINCTRL_SUN50I_H5',
      lines: [11, 17, 23],
      banks: pinBanks(['A', 22, 0], ['C', 17], ['D', 18], ['E', 16], ['F', 7, 1], ['G', 14, 2]),
    },
    rPio('sun8i-h3', 12, false),
  ],
};

const A64_CLOCKS: BusIds = [41, 42, 44];
const A64_RESETS: BusIds = [18, 19, 21];
const A64_OHCI0 = ccuBit('CLK_USB_OHCI0', 91, USB_CLK, 16);
const A64_OHCI1: CcuBit = { ...ccuBit('CLK_USB_OHCI1', 93, USB_CLK, 17), parent: A64_OHCI0.id };

function a64Port(ohciClock: CcuBit, n: number): PhyPort {
  const { ehci, ohci, ehciBus, ohciBus } = partsOf(n, A64_CLOCKS, A64_RESETS);
  return {
    ...phyPort(n, 86),
    host: {
      ehci: { ...ehci, clocks: [ohciBus.clock, ehciBus.clock, ohciClock], resets: [ohciBus.reset, ehciBus.reset] },
      ohci: { ...ohci, clocks: [ohciBus.clock, ohciClock], resets: [ohciBus.reset] },
      ...{ ehciBus, ohciBus, ohciClock },
    },
  };
}

export const A64: Soc = {
  name: 'Allwinner A64',
  compatible: ['allwinner,sun50i-a64'],
  hostFamily: 'sun50i-a64',
  ccus: [
    { ...CCU, compatible: ['allwinner,sun50i-a64-ccu'], kconfig: 'SUN50I_A64_CCU', clocks: 115, resets: 51 },
    rCcu('sun50i-a64'),
  ],
  pios: [
    {
      ...PIO,
      compatible: 'allwinner,sun50i-a64-pinctrl',
      kconfig: 'PINCTRL_SUN50I_A64',
      lines: [11, 17, 21],
      clock: ccuBit('CLK_BUS_PIO', 58, APB1_GATES, 5),
      banks: pinBanks(['B', 10, 0], ['C', 17], ['D', 25], ['E', 18], ['F', 7], ['G', 14, 1], ['H', 12, 2]),
      isStrict: true,
    },
    rPio('sun50i-a64', 13, true),
  ],
  intc: R_INTC,
  musb: musb('sun8i-a33', 6, A64_CLOCKS, A64_RESETS),
  phy: { compatible: 'allwinner,sun50i-a64-usb-phy', powerDown: 'host', ports: [A64_OHCI0, A64_OHCI1].map(a64Port) },
};
