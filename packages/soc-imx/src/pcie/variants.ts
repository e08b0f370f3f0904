import type { DwcController } from '@sdk/pcie-dwc/core';
import type { WireDescription } from '@sdk/sim';
import * as imx6 from '../imx6/wires.js';
import * as imx8mm from '../imx8mm/wires.js';
import * as imx8mp from '../imx8mp/wires.js';

/** What differs between the chips' PCIe controllers. */
export interface PcieVariant extends DwcController {
  readonly compatible: string;
  readonly msi: number;
  /** The compatible of its general purpose registers. */
  readonly gpr: string;
  /** All that the driver asks for. It starts them together, so their order does not matter. */
  readonly clockNames: readonly string[];
  /** Those that the controller cannot do without, each under its usual name. The others depend on the board. */
  readonly clocks: readonly WireDescription[];
  readonly hasSoftReset?: boolean;
  /** The i.MX8M's, which has a node of its own. The i.MX6's is part of the controller. */
  readonly phy?: PhyVariant;
}

/** What differs between the PHYs of the i.MX8M Mini and Plus. */
export interface PhyVariant {
  readonly compatible: string;
  readonly resets: readonly WireDescription[];
  /** Its reference where the board has no oscillator. */
  readonly internalClock: WireDescription;
  /** The IOMUXC register that selects the pad of CLKREQ#, as a pin group names it. */
  readonly clkreqInput: number;
}

export const IMX6Q: PcieVariant = {
  compatible: 'fsl,imx6q-pcie',
  gpr: 'fsl,imx6q-iomuxc-gpr',
  clockNames: ['pcie_bus', 'pcie', 'pcie_phy'],
  clocks: [imx6.clock('PCIE_AXI', 'pcie'), imx6.clock('PCIE_REF_125M', 'pcie_phy')],
  link: { gen: 2, width: 1 },
  apertures: [{ address: 0x100_0000, size: 0xff_c000 }],
  msi: 120,
  intx: [123, 122, 121, 120],
};

export const IMX6QP: PcieVariant = { ...IMX6Q, compatible: 'fsl,imx6qp-pcie', hasSoftReset: true };

/** The i.MX6's two differential clock outputs, either of which can be the slot's reference. */
export const CLOCK_PADS = [imx6.clock('LVDS1_GATE', 'CLK1'), imx6.clock('LVDS2_GATE', 'CLK2')] as const;

const IMX8M = {
  clockNames: ['pcie_bus', 'pcie', 'pcie_aux'],
  apertures: [{ address: 0x1800_0000, size: 0x800_0000 }],
};

export const IMX8MM: PcieVariant & { phy: PhyVariant } = {
  ...IMX8M,
  compatible: 'fsl,imx8mm-pcie',
  gpr: 'fsl,imx8mm-iomuxc-gpr',
  clocks: [imx8mm.clock('PCIE1_ROOT', 'pcie'), imx8mm.clock('PCIE1_AUX', 'pcie_aux')],
  link: { gen: 2, width: 1 },
  msi: 122,
  intx: [125, 124, 123, 122],
  phy: {
    compatible: 'fsl,imx8mm-pcie-phy',
    resets: [imx8mm.reset('PCIEPHY', 'pciephy')],
    internalClock: imx8mm.clock('PCIE1_PHY', 'ref'),
    clkreqInput: 0x524,
  },
};

export const IMX8MP: PcieVariant & { phy: PhyVariant } = {
  ...IMX8M,
  compatible: 'fsl,imx8mp-pcie',
  gpr: 'fsl,imx8mp-iomuxc-gpr',
  // Its power domain keeps the other two running.
  clocks: [imx8mp.clock('PCIE_ROOT', 'pcie_aux')],
  link: { gen: 3, width: 1 },
  msi: 140,
  intx: [126, 125, 124, 123],
  phy: {
    compatible: 'fsl,imx8mp-pcie-phy',
    resets: [imx8mp.reset('PCIEPHY', 'pciephy'), imx8mp.reset('PCIEPHY_PERST', 'perst')],
    internalClock: { ...imx8mp.HSIO_PLL, name: 'ref' },
    clkreqInput: 0x5a0,
  },
};
