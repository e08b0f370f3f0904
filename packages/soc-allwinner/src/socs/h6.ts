import { ccuBit, pinBanks, type CcuBit, type PhyPort, type Soc } from './soc.js';

const USB_BUS = 0xa8c;
const usbClk = (port: number) => 0xa70 + 4 * port;

/** A block's bus gate, and its reset, which is 16 bits higher. */
const bus = (name: string, clock: number, reset: number, bit: number) => ({
  clock: ccuBit(`CLK_BUS_${name}`, clock, USB_BUS, bit),
  reset: ccuBit(`RST_BUS_${name}`, reset, USB_BUS, 16 + bit),
});

const phy = (index: number, clock: number, reset: number) => ({
  index,
  clock: ccuBit(`CLK_USB_PHY${index}`, clock, usbClk(index), 29),
  reset: ccuBit(`RST_USB_PHY${index}`, reset, usbClk(index), 30),
});

type Wires = { readonly clock: CcuBit; readonly reset: CcuBit };

function withHost(
  port: PhyPort,
  { address, line, ohciId }: { address: number; line: number; ohciId: number },
  ehciBus: Wires,
  ohciBus: Wires,
): PhyPort {
  const n = port.index;
  const ohciClock = ccuBit(`CLK_USB_OHCI${n}`, ohciId, usbClk(n), 31);
  const ehci = { clocks: [ohciBus.clock, ehciBus.clock, ohciClock], resets: [ohciBus.reset, ehciBus.reset] };
  const ohci = { clocks: [ohciBus.clock, ohciClock], resets: [ohciBus.reset] };
  return {
    ...port,
    host: {
      ehci: { name: `ehci${n}`, address, line, ...ehci },
      ohci: { name: `ohci${n}`, address: address + 0x400, line: line + 1, ...ohci },
      ...{ ehciBus, ohciBus, ohciClock },
    },
  };
}

const wired = ({ clock, reset }: Wires) => ({ clocks: [clock], resets: [reset] });

export const H6: Soc = {
  name: 'Allwinner H6',
  compatible: ['allwinner,sun50i-h6'],
  hostFamily: 'sun50i-h6',
  ccus: [
    {
      name: 'ccu',
      compatible: ['allwinner,sun50i-h6-ccu'],
      kconfig: 'SUN50I_H6_CCU',
      address: 0x0300_1000,
      size: 0x1000,
      clocks: 138,
      resets: 63,
    },
    {
      name: 'r-ccu',
      compatible: ['allwinner,sun50i-h6-r-ccu'],
      kconfig: 'SUN50I_H6_R_CCU',
      address: 0x0701_0000,
      size: 0x400,
      clocks: 15,
      resets: 8,
    },
  ],
  pios: [
    {
      name: 'pio',
      compatible: 'allwinner,sun50i-h6-pinctrl',
      kconfig: 'PINCTRL_SUN50I_H6',
      address: 0x0300_b000,
      lines: [51, 53, 54, 59],
      eintSlots: [1, 5, 6, 7],
      clock: { id: 26, symbol: 'CLK_APB1' },
      banks: pinBanks(['A', 10], ['B', 21, 0], ['C', 17], ['D', 27], ['F', 7, 1], ['G', 15, 2], ['H', 11, 3]),
      isStrict: true,
    },
    {
      name: 'r-pio',
      compatible: 'allwinner,sun50i-h6-r-pinctrl',
      kconfig: 'PINCTRL_SUN50I_H6_R',
      address: 0x0702_2000,
      lines: [105, 111],
      clock: { id: 2, symbol: 'CLK_R_APB1' },
      banks: pinBanks(['L', 11, 0], ['M', 5, 1]),
      isStrict: true,
    },
  ],
  intc: { compatible: 'allwinner,sun50i-h6-r-intc', address: 0x0702_1000, nmi: 96 },
  musb: {
    name: 'musb',
    compatible: 'allwinner,sun8i-a33-musb',
    endpoints: 6,
    address: 0x0510_0000,
    line: 23,
    ...wired(bus('OTG', 116, 53, 8)),
  },
  phy: {
    compatible: 'allwinner,sun50i-h6-usb-phy',
    powerDown: 'otg',
    ports: [
      withHost(
        phy(0, 105, 44),
        { address: 0x0510_1000, line: 24, ohciId: 104 },
        bus('EHCI0', 113, 50, 4),
        bus('OHCI0', 111, 48, 0),
      ),
      withHost(
        phy(3, 108, 46),
        { address: 0x0531_1000, line: 28, ohciId: 107 },
        bus('EHCI3', 115, 52, 7),
        bus('OHCI3', 112, 49, 3),
      ),
    ],
  },
  usb3: {
    dwc3: { name: 'dwc3', address: 0x0520_0000, line: 26, ...wired(bus('XHCI', 114, 51, 5)) },
    phy: { name: 'usb3-phy', address: 0x0521_0000, ...wired(phy(1, 106, 45)) },
  },
};
