import { RegisterFile, type Subsystem } from '@sdk/sim';
import { BUS_INPUTS, gate, PCIE_AUX_INPUTS, root, sources, USB_REF_INPUTS } from '../ccm/imx8m-table.js';
import { gpcRegisters } from '../gpc/registers.js';
import { hsioBlkCtrlDriver } from '../hsio/driver.js';
import { buildHsioBlkCtrl } from '../hsio/model.js';
import { nocDriver } from '../hsio/noc.js';
import { imx8mPins, imx8mSystem } from '../imx8m-system.js';
import { IMX8MP_PADS } from '../pins/pads.js';
import { PCIE_RCR } from '../reset-controller.js';
import { HSIO_BLK_CTRL } from '../wires.js';
import { clock, CLOCKS, domain, DOMAINS, RESETS } from './wires.js';

export const system = imx8mSystem({
  chip: 'imx8mp',
  chipId: 0x82_4311,
  clockCount: 330,
  clocks: {
    ...sources(),
    [CLOCKS.HSIO_AXI]: root('hsio_axi', 0x8380, BUS_INPUTS),
    [CLOCKS.HSIO_ROOT]: gate('hsio_root_clk', 0x45c0, { hz: 66_666_666 }),
    [CLOCKS.USB_CORE_REF]: root('usb_core_ref', 0xb100, USB_REF_INPUTS),
    [CLOCKS.USB_PHY_REF]: root('usb_phy_ref', 0xb180, USB_REF_INPUTS),
    // These two share a gate.
    [CLOCKS.USB_ROOT]: gate('usb_root_clk', 0x44d0, { parent: CLOCKS.HSIO_AXI }),
    [CLOCKS.USB_SUSP]: gate('usb_suspend_clk', 0x44d0, { hz: 32_768 }),
    [CLOCKS.USB_PHY_ROOT]: gate('usb_phy_root_clk', 0x44f0, { parent: CLOCKS.USB_PHY_REF }),
    [CLOCKS.PCIE_AUX]: root('pcie_aux', 0xa400, PCIE_AUX_INPUTS),
    [CLOCKS.PCIE_ROOT]: gate('pcie_root_clk', 0x4250, { parent: CLOCKS.PCIE_AUX }),
  },
  src: {
    compatible: 'fsl,imx8mp-src',
    pcieAtReset: 0b0110,
    otherIds: 38,
    resets: {
      [RESETS.PCIEPHY]: { offset: PCIE_RCR, bit: 2 },
      [RESETS.PCIEPHY_PERST]: { offset: PCIE_RCR, bit: 3, activeLow: true },
      [RESETS.PCIE_CTRL_APPS_EN]: { offset: PCIE_RCR, bit: 6, activeLow: true },
      [RESETS.PCIE_CTRL_APPS_TURNOFF]: { offset: PCIE_RCR, bit: 11 },
    },
  },
  gpc: {
    registers: gpcRegisters({ mapping: 0x1cc, up: 0xd8, down: 0xe4, handshake: 0x190 }),
    acknowledgeShift: 0,
    domainCount: 19,
    domains: [
      { id: DOMAINS.pcie_phy, name: 'pcie-phy1', gate: { bit: 1, pgc: 13 } },
      { id: DOMAINS.usb1_phy, name: 'usb-otg1', gate: { bit: 2, pgc: 14 } },
      { id: DOMAINS.usb2_phy, name: 'usb-otg2', gate: { bit: 3, pgc: 15 } },
      { id: DOMAINS.hsiomix, name: 'hsiomix', gate: { bit: 17, pgc: 29 }, handshake: 1 << 12, keepsClocks: true },
    ],
  },
});

export const pins = imx8mPins('imx8mp', IMX8MP_PADS, 148);

/** What USB and PCIe share: the blk-ctrl that powers them, and the bus that it waits for. */
export const hsio: Subsystem = {
  blocks: [
    { name: 'noc', compatible: ['fsl,imx8mp-noc'], regs: [{ address: 0x3270_0000, size: 0x10_0000 }] },
    {
      name: HSIO_BLK_CTRL,
      compatible: ['fsl,imx8mp-hsio-blk-ctrl'],
      regs: [{ address: 0x32f1_0000, size: 0x24 }],
      clocks: [clock('USB_ROOT', 'usb'), clock('PCIE_ROOT', 'pcie')],
      powerDomains: [
        domain('hsiomix', 'bus'),
        domain('hsiomix', 'usb'),
        domain('usb1_phy', 'usb-phy1'),
        domain('usb2_phy', 'usb-phy2'),
        domain('hsiomix', 'pcie'),
        domain('pcie_phy', 'pcie-phy'),
      ],
      constants: { '#power-domain-cells': 1 },
      // Its one clock takes no cell.
      outputOf: ({ args }) => args[0] ?? 0,
    },
  ],
  drivers: [nocDriver, hsioBlkCtrlDriver],
  build(sim) {
    // A real kernel writes each master's priority there.
    sim.block('noc').map(0, new RegisterFile());
    buildHsioBlkCtrl(sim.block(HSIO_BLK_CTRL));
  },
};
