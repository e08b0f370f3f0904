// The pads that can be GPIOs. `A0..2` stands for A0, A1 and A2, and `-` for a line that has no pad.

/** A pad, as the manual and the pinfunc.h macros name it. */
export interface Pad {
  readonly name: string;
  /** The offset of its SW_MUX_CTL register. */
  readonly mux: number;
  /** From 1, as in GPIO1_IO05. */
  readonly bank: number;
  readonly line: number;
  /** The mux mode that makes it that GPIO. */
  readonly gpioMode: number;
}

/** One chip's pads. */
export interface PadTable {
  /** Each bank's pads, by line. */
  readonly banks: readonly string[];
  /** The pads in the order of their mux registers, from `firstMux` on. */
  readonly order: string;
  readonly firstMux: number;
  /** How far a pad's SW_PAD_CTL register is from its mux register. */
  controlGap(mux: number): number;
  /** The pads that can carry a signal of USB, with the mux mode that does it. */
  readonly usbSignals: Readonly<Record<string, readonly [mode: number, signal: string]>>;
  /** The macro that gives a pad a function. */
  macro(pad: string, signal: string): string;
}

function expand(list: string): string[] {
  return list.split(/\s+/).flatMap((word) => {
    const [, stem, from = '', to] = /^(.*?)(\d+)\.\.(\d+)$/.exec(word) ?? [];
    if (stem === undefined) return word;
    const [first, last, width] = [Number(from), Number(to), from.startsWith('0') ? from.length : 1];
    const numberAt = (index: number) => String(first + index * Math.sign(last - first)).padStart(width, '0');
    return Array.from({ length: Math.abs(last - first) + 1 }, (_, index) => stem + numberAt(index));
  });
}

/** The three ways to find a pad. */
export interface Pads {
  readonly table: PadTable;
  readonly byMux: ReadonlyMap<number, Pad>;
  byGpio(bank: number, line: number): Pad | undefined;
  /** The signal of USB that a pad carries in this mode. */
  signalOf(pad: Pad, mode: number): string | undefined;
}

function padsOf(table: PadTable): Pads {
  const muxOf = new Map(expand(table.order).map((name, index) => [name, table.firstMux + index * 4]));
  const banks = table.banks.map((list, index) =>
    expand(list).map((name, line): Pad | undefined => {
      const mux = muxOf.get(name);
      return mux === undefined
        ? undefined
        : { name, mux, bank: index + 1, line, gpioMode: name.startsWith('GPIO1_IO') ? 0 : 5 };
    }),
  );
  return {
    table,
    byMux: new Map(banks.flat().flatMap((pad) => (pad ? [[pad.mux, pad] as const] : []))),
    byGpio: (bank, line) => banks[bank - 1]?.[line],
    signalOf({ name }, mode) {
      const [usbMode, signal] = table.usbSignals[name] ?? [];
      return usbMode === mode ? signal : undefined;
    },
  };
}

/** Expands a table when it is first needed. */
export function lazyPads(table: PadTable): () => Pads {
  let pads: Pads | undefined;
  return () => (pads ??= padsOf(table));
}

export const gpioName = (bank: number, line: number): string => `GPIO${bank}_IO${String(line).padStart(2, '0')}`;

const IMX6 = {
  banks: [
    `GPIO_0..9 SD2_CLK SD2_CMD SD2_DAT3..0 SD1_DAT0..1 SD1_CMD SD1_DAT2 SD1_CLK SD1_DAT3 ENET_MDIO ENET_REF_CLK
     ENET_RX_ER ENET_CRS_DV ENET_RXD1..0 ENET_TX_EN ENET_TXD1..0 ENET_MDC`,
    'NANDF_D0..7 SD4_DAT0..7 EIM_A22..16 EIM_CS0..1 EIM_OE EIM_RW EIM_LBA EIM_EB0..3',
    'EIM_DA0..15 EIM_D16..31',
    `- - - - - GPIO_19 KEY_COL0 KEY_ROW0 KEY_COL1 KEY_ROW1 KEY_COL2 KEY_ROW2 KEY_COL3 KEY_ROW3 KEY_COL4 KEY_ROW4
     DI0_DISP_CLK DI0_PIN15 DI0_PIN2..4 DISP0_DAT0..10`,
    'EIM_WAIT - EIM_A25 - EIM_A24 DISP0_DAT11..23 CSI0_PIXCLK CSI0_MCLK CSI0_DATA_EN CSI0_VSYNC CSI0_DAT4..13',
    `CSI0_DAT14..19 EIM_A23 NANDF_CLE NANDF_ALE NANDF_WP_B NANDF_RB0 NANDF_CS0 - - NANDF_CS1..3 SD3_DAT7..6 RGMII_TXC
     RGMII_TD0..3 RGMII_RX_CTL RGMII_RD0 RGMII_TX_CTL RGMII_RD1..3 RGMII_RXC EIM_BCLK`,
    'SD3_DAT5..4 SD3_CMD SD3_CLK SD3_DAT0..3 SD3_RST SD4_CMD SD4_CLK GPIO_16..18',
  ],
  firstMux: 0x4c,
  usbSignals: {
    GPIO_1: [3, 'USB_OTG_ID'],
    ENET_RX_ER: [0, 'USB_OTG_ID'],
    EIM_D21: [4, 'USB_OTG_OC'],
    KEY_COL4: [2, 'USB_OTG_OC'],
    EIM_D22: [4, 'USB_OTG_PWR'],
    KEY_ROW4: [2, 'USB_OTG_PWR'],
    EIM_D30: [6, 'USB_H1_OC'],
    GPIO_3: [6, 'USB_H1_OC'],
    EIM_D31: [6, 'USB_H1_PWR'],
    GPIO_0: [6, 'USB_H1_PWR'],
  } as const,
  macro: (pad: string, signal: string) => `MX6QDL_PAD_${pad}__${signal}`,
};

export const IMX6Q_PADS: PadTable = {
  ...IMX6,
  controlGap: (mux) => (mux < 0x1f8 ? 0x314 : mux < 0x2a8 ? 0x3d0 : 0x3e8),
  order: `SD2_DAT1..2 SD2_DAT0 RGMII_TXC RGMII_TD0..3 RGMII_RX_CTL RGMII_RD0 RGMII_TX_CTL RGMII_RD1..3 RGMII_RXC EIM_A25
    EIM_EB2 EIM_D16..23 EIM_EB3 EIM_D24..31 EIM_A24..16 EIM_CS0..1 EIM_OE EIM_RW EIM_LBA EIM_EB0..1 EIM_DA0..15 EIM_WAIT
    EIM_BCLK DI0_DISP_CLK DI0_PIN15 DI0_PIN2..4 DISP0_DAT0..23 ENET_MDIO ENET_REF_CLK ENET_RX_ER ENET_CRS_DV
    ENET_RXD1..0 ENET_TX_EN ENET_TXD1..0 ENET_MDC KEY_COL0 KEY_ROW0 KEY_COL1 KEY_ROW1 KEY_COL2 KEY_ROW2 KEY_COL3
    KEY_ROW3 KEY_COL4 KEY_ROW4 GPIO_0..1 GPIO_9 GPIO_3 GPIO_6 GPIO_2 GPIO_4..5 GPIO_7..8 GPIO_16..19 CSI0_PIXCLK
    CSI0_MCLK CSI0_DATA_EN CSI0_VSYNC CSI0_DAT4..19 SD3_DAT7..4 SD3_CMD SD3_CLK SD3_DAT0..3 SD3_RST NANDF_CLE NANDF_ALE
    NANDF_WP_B NANDF_RB0 NANDF_CS0..3 SD4_CMD SD4_CLK NANDF_D0..7 SD4_DAT0..7 SD1_DAT1..0 SD1_DAT3 SD1_CMD SD1_DAT2
    SD1_CLK SD2_CLK SD2_CMD SD2_DAT3`,
};

export const IMX6DL_PADS: PadTable = {
  ...IMX6,
  controlGap: (mux) => (mux < 0x110 ? 0x314 : mux < 0x244 ? 0x3d0 : 0x3e8),
  order: `CSI0_DAT10..19 CSI0_DAT4..9 CSI0_DATA_EN CSI0_MCLK CSI0_PIXCLK CSI0_VSYNC DI0_DISP_CLK DI0_PIN15 DI0_PIN2..4
    DISP0_DAT0..1 DISP0_DAT10..19 DISP0_DAT2 DISP0_DAT20..23 DISP0_DAT3..9 EIM_A16..25 EIM_BCLK EIM_CS0..1 EIM_D16..31
    EIM_DA0..1 EIM_DA10..15 EIM_DA2..9 EIM_EB0..3 EIM_LBA EIM_OE EIM_RW EIM_WAIT ENET_CRS_DV ENET_MDC ENET_MDIO
    ENET_REF_CLK ENET_RX_ER ENET_RXD0..1 ENET_TX_EN ENET_TXD0..1 GPIO_0..1 GPIO_16..19 GPIO_2..9 KEY_COL0..4
    KEY_ROW0..4 NANDF_ALE NANDF_CLE NANDF_CS0..3 NANDF_D0..7 NANDF_RB0 NANDF_WP_B RGMII_RD0..3 RGMII_RX_CTL RGMII_RXC
    RGMII_TD0..3 RGMII_TX_CTL RGMII_TXC SD1_CLK SD1_CMD SD1_DAT0..3 SD2_CLK SD2_CMD SD2_DAT0..3 SD3_CLK SD3_CMD
    SD3_DAT0..7 SD3_RST SD4_CLK SD4_CMD SD4_DAT0..7`,
};

const IMX8M_BANKS = [
  'GPIO1_IO00..15 ENET_MDC ENET_MDIO ENET_TD3..0 ENET_TX_CTL ENET_TXC ENET_RX_CTL ENET_RXC ENET_RD0..3',
  'SD1_CLK SD1_CMD SD1_DATA0..7 SD1_RESET_B SD1_STROBE SD2_CD_B SD2_CLK SD2_CMD SD2_DATA0..3 SD2_RESET_B SD2_WP',
  `NAND_ALE NAND_CE0_B NAND_CE1_B NAND_CE2_B NAND_CE3_B NAND_CLE NAND_DATA00..07 NAND_DQS NAND_RE_B NAND_READY_B
   NAND_WE_B NAND_WP_B SAI5_RXFS SAI5_RXC SAI5_RXD0..3 SAI5_MCLK`,
  `SAI1_RXFS SAI1_RXC SAI1_RXD0..7 SAI1_TXFS SAI1_TXC SAI1_TXD0..7 SAI1_MCLK SAI2_RXFS SAI2_RXC SAI2_RXD0 SAI2_TXFS
   SAI2_TXC SAI2_TXD0 SAI2_MCLK SAI3_RXFS SAI3_RXC SAI3_RXD SAI3_TXFS`,
  `SAI3_TXC SAI3_TXD SAI3_MCLK SPDIF_TX SPDIF_RX SPDIF_EXT_CLK ECSPI1_SCLK ECSPI1_MOSI ECSPI1_MISO ECSPI1_SS0
   ECSPI2_SCLK ECSPI2_MOSI ECSPI2_MISO ECSPI2_SS0 I2C1_SCL I2C1_SDA I2C2_SCL I2C2_SDA I2C3_SCL I2C3_SDA I2C4_SCL
   I2C4_SDA UART1_RXD UART1_TXD UART2_RXD UART2_TXD UART3_RXD UART3_TXD UART4_RXD UART4_TXD`,
];
const IMX8M_USB_SIGNALS = {
  GPIO1_IO10: [1, 'USB1_OTG_ID'],
  GPIO1_IO11: [1, 'USB2_OTG_ID'],
  GPIO1_IO12: [1, 'USB1_OTG_PWR'],
  GPIO1_IO13: [1, 'USB1_OTG_OC'],
  GPIO1_IO14: [1, 'USB2_OTG_PWR'],
  GPIO1_IO15: [1, 'USB2_OTG_OC'],
} as const;
const HDMI_PADS = 'HDMI_DDC_SCL HDMI_DDC_SDA HDMI_CEC HDMI_HPD';

export const IMX8MM_PADS: PadTable = {
  banks: IMX8M_BANKS,
  order: IMX8M_BANKS.join(' '),
  firstMux: 0x28,
  controlGap: () => 0x268,
  usbSignals: IMX8M_USB_SIGNALS,
  macro: (pad, signal) => `MX8MM_IOMUXC_${pad}_${signal}`,
};

export const IMX8MP_PADS: PadTable = {
  banks: IMX8M_BANKS.map((pads, index) => (index === 2 ? `${pads} ${HDMI_PADS}` : pads)),
  order: [...IMX8M_BANKS, HDMI_PADS].join(' '),
  firstMux: 0x14,
  controlGap: () => 0x260,
  usbSignals: IMX8M_USB_SIGNALS,
  macro: (pad, signal) => `MX8MP_IOMUXC_${pad}__${signal}`,
};
