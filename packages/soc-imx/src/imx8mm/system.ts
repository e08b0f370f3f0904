import { BUS_INPUTS, gate, PCIE_AUX_INPUTS, root, sources, USB_REF_INPUTS } from '../ccm/imx8m-table.js';
import { gpcRegisters } from '../gpc/registers.js';
import { imx8mPins, imx8mSystem } from '../imx8m-system.js';
import { IMX8MM_PADS } from '../pins/pads.js';
import { PCIE_RCR } from '../reset-controller.js';
import { CLOCKS, DOMAINS, RESETS } from './wires.js';

export const system = imx8mSystem({
  chip: 'imx8mm',
  chipId: 0x82_4110,
  clockCount: 258,
  clocks: {
    ...sources(),
    [CLOCKS.USB_BUS]: root('usb_bus', 0x8b80, BUS_INPUTS),
    [CLOCKS.USB_CORE_REF]: root('usb_core_ref', 0xb100, USB_REF_INPUTS),
    [CLOCKS.USB_PHY_REF]: root('usb_phy_ref', 0xb180, USB_REF_INPUTS),
    [CLOCKS.USB1_CTRL_ROOT]: gate('usb1_ctrl_root_clk', 0x44d0, { parent: CLOCKS.USB_BUS }),
    [CLOCKS.PCIE1_CTRL]: root('pcie1_ctrl', 0xa300, [
      'pll2_250m',
      'pll2_200m',
      'pll1_266m',
      'pll1_800m',
      'pll2_500m',
      'pll2_333m',
      'pll3',
    ]),
    [CLOCKS.PCIE1_PHY]: root('pcie1_phy', 0xa380, [
      'pll2_100m',
      'pll2_500m',
      'ext1',
      'ext2',
      'ext3',
      'ext4',
      'pll1_400m',
    ]),
    [CLOCKS.PCIE1_AUX]: root('pcie1_aux', 0xa400, PCIE_AUX_INPUTS),
    [CLOCKS.PCIE1_ROOT]: gate('pcie1_root_clk', 0x4250, { parent: CLOCKS.PCIE1_CTRL }),
  },
  src: {
    compatible: 'fsl,imx8mq-src',
    pcieAtReset: 0b0110,
    otherIds: 53,
    resets: {
      [RESETS.PCIEPHY]: { offset: PCIE_RCR, bit: 2 },
      [RESETS.PCIEPHY_PERST]: { offset: PCIE_RCR, bit: 3 },
      [RESETS.PCIE_CTRL_APPS_EN]: { offset: PCIE_RCR, bit: 6, activeLow: true },
      [RESETS.PCIE_CTRL_APPS_TURNOFF]: { offset: PCIE_RCR, bit: 11 },
    },
  },
  gpc: {
    registers: gpcRegisters({ mapping: 0xec, up: 0xf8, down: 0x104, handshake: 0x1fc }),
    acknowledgeShift: 2,
    domainCount: 12,
    domains: [
      { id: DOMAINS.hsiomix, name: 'hsiomix', handshake: 0x60, keepsClocks: true },
      { id: DOMAINS.pcie, name: 'pcie', gate: { bit: 1, pgc: 17 } },
      { id: DOMAINS.otg1, name: 'usb-otg1', gate: { bit: 2, pgc: 18 } },
      { id: DOMAINS.otg2, name: 'usb-otg2', gate: { bit: 3, pgc: 19 } },
    ],
  },
});

export const pins = imx8mPins('imx8mm', IMX8MM_PADS, 149);
