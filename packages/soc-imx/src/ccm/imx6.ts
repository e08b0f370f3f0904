// The i.MX6's clock tree runs through two blocks. The table has the anatop's registers first, and the CCM's after them.
import { applyAssignedClocks, provideClockTable, type ClockTable } from '@sdk/clock';
import { getRange, mapRange, RegisterWindow, type Driver } from '@sdk/core';
import { CLOCKS } from '../imx6/wires.js';
import { anatopRange } from './anatop.js';

export const CCM_BASE = 0x1000;
export const PLL3 = 0x10;
export const PLL7 = 0x20;
export const PLL6 = 0xe0;
const MISC1 = 0x160;
const MHZ = 1_000_000;

const OSC = 3;
const LVDS = { sel1: 204, sel2: 205, in1: 212, in2: 213 };
const ENET_PLL = { bypassSource: 221, vco: 228, bypass: 235 };
const PLL6_BYPASS = { offset: PLL6, bit: 16 };

const lvdsInputs = [...Array<undefined>(10), CLOCKS.PCIE_REF_125M, CLOCKS.SATA_REF_100M];
const ccgr = (index: number) => ({ offset: CCM_BASE + 0x68 + index * 4, bit: 0, width: 2 });
/** The dividers are out of the path while the PLL is bypassed. */
const enetReference = (name: string, divisor: number, bit: number): ClockTable['clocks'][number] => ({
  name,
  parent: CLOCKS.PLL6_ENET,
  hz: (read, parentHz) => (read(PLL6_BYPASS) ? parentHz : parentHz / divisor),
  gate: { offset: PLL6, bit },
});

export const table: ClockTable = {
  otherIds: 268,
  clocks: {
    [CLOCKS.IPG]: { name: 'ipg', hz: 66 * MHZ },
    [CLOCKS.USBOH3]: { name: 'usboh3', parent: CLOCKS.IPG, gate: ccgr(6) },
    [CLOCKS.PCIE_AXI]: { name: 'pcie_axi', hz: 264 * MHZ, gate: ccgr(4) },

    pll3: { hz: 480 * MHZ, gate: { offset: PLL3, bit: 12 } },
    pll7: { hz: 480 * MHZ, gate: { offset: PLL7, bit: 12 } },
    // The UARTs run from PLL3 too.
    [CLOCKS.PLL3_USB_OTG]: { name: 'pll3_usb_otg', parent: 'pll3', gate: { offset: PLL3, bit: 13 }, isCritical: true },
    [CLOCKS.PLL7_USB_HOST]: { name: 'pll7_usb_host', parent: 'pll7', gate: { offset: PLL7, bit: 13 } },
    [CLOCKS.USBPHY1]: { name: 'usbphy1', parent: CLOCKS.PLL3_USB_OTG },
    [CLOCKS.USBPHY2]: { name: 'usbphy2', parent: CLOCKS.PLL7_USB_HOST },

    [ENET_PLL.vco]: { name: 'pll6', hz: 500 * MHZ, gate: { offset: PLL6, bit: 12, activeLow: true } },
    [ENET_PLL.bypassSource]: {
      name: 'pll6_bypass_src',
      mux: { offset: PLL6, bit: 14, width: 2, parents: [OSC, LVDS.in1, LVDS.in2] },
    },
    [ENET_PLL.bypass]: { name: 'pll6_bypass', mux: { ...PLL6_BYPASS, parents: [ENET_PLL.vco, ENET_PLL.bypassSource] } },
    [CLOCKS.PLL6_ENET]: { name: 'pll6_enet', parent: ENET_PLL.bypass, gate: { offset: PLL6, bit: 13 } },
    [CLOCKS.PCIE_REF_125M]: enetReference('pcie_ref_125m', 4, 19),
    [CLOCKS.SATA_REF_100M]: enetReference('sata_ref_100m', 5, 20),

    [LVDS.sel1]: { name: 'lvds1_sel', mux: { offset: MISC1, bit: 0, width: 5, parents: lvdsInputs } },
    [LVDS.sel2]: { name: 'lvds2_sel', mux: { offset: MISC1, bit: 5, width: 5, parents: lvdsInputs } },
    [CLOCKS.LVDS1_GATE]: { name: 'lvds1_gate', parent: LVDS.sel1, gate: { offset: MISC1, bit: 10 } },
    [CLOCKS.LVDS2_GATE]: { name: 'lvds2_gate', parent: LVDS.sel2, gate: { offset: MISC1, bit: 11 } },
    // A board that feeds these pads does so with PCIe's reference.
    [LVDS.in1]: { name: 'lvds1_in', hz: 100 * MHZ, gate: { offset: MISC1, bit: 12 } },
    [LVDS.in2]: { name: 'lvds2_in', hz: 100 * MHZ, gate: { offset: MISC1, bit: 13 } },
  },
};

/** Linux sets it up before there are devices, so it claims nothing. */
export const imx6CcmDriver: Driver = {
  name: 'imx6q-ccm',
  compatible: ['fsl,imx6q-ccm'],
  kconfig: { symbols: ['CLK_IMX6Q'] },
  probe(device) {
    const anatop = mapRange(device, anatopRange(device, 'fsl,imx6q-anatop', 'EFAULT'), { wholePages: true }).io;
    const ccm = mapRange(device, getRange(device), { wholePages: true }).io;
    const regs = new RegisterWindow(device, {
      read: (offset, width) => (offset < CCM_BASE ? anatop : ccm).read(offset % CCM_BASE, width),
      write: (offset, width, value) => (offset < CCM_BASE ? anatop : ccm).write(offset % CCM_BASE, width, value),
    });
    const clock = provideClockTable(device, regs, table);
    // PCIe's reference leaves the chip on the first LVDS pair, unless the tree says otherwise.
    clock(LVDS.sel1).setParent(clock(CLOCKS.SATA_REF_100M));
    applyAssignedClocks(device, { withOwnClocks: true });
  },
};
