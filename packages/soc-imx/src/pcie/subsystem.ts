import type { BlockDescription, Subsystem } from '@sdk/sim';
import { registerFileOf } from '../register-files.js';
import { GPR } from '../wires.js';
import { pcieDriver } from './driver.js';
import { buildImx6Pcie, buildImx8mPcie, PCIE, PCIE_PHY } from './model.js';
import { pciePhyDriver } from './phy-driver.js';
import { CLOCK_PADS, IMX6Q, IMX6QP, type PcieVariant, type PhyVariant } from './variants.js';

// The clocks are "unlisted" because the driver starts all that it is given, under whichever name; its audit checks them.

export const imx6Pcie: Subsystem = {
  blocks: [
    {
      name: PCIE,
      compatible: [IMX6Q.compatible, IMX6QP.compatible],
      regs: [{ label: 'dbi', address: 0x1ff_c000, size: 0x4000 }],
      interrupts: [{ name: 'msi', line: 120 }],
      unlistedClocks: [...IMX6Q.clocks, ...CLOCK_PADS],
    },
  ],
  drivers: [pcieDriver],
  // The bit that resets the QuadPlus's controller is never set on the others.
  build: (sim) => buildImx6Pcie(sim.block(PCIE), registerFileOf(sim, GPR), IMX6QP),
};

type Wires = Pick<BlockDescription, 'resets' | 'powerDomains' | 'unlistedClocks'>;

export function imx8mPcie(variant: PcieVariant & { phy: PhyVariant }, host: Wires, phy: Wires = {}): Subsystem {
  return {
    blocks: [
      {
        ...host,
        name: PCIE,
        compatible: [variant.compatible],
        regs: [{ label: 'dbi', address: 0x3380_0000, size: 0x40_0000 }],
        interrupts: [{ name: 'msi', line: variant.msi }],
        unlistedClocks: [...variant.clocks, ...(host.unlistedClocks ?? [])],
      },
      {
        ...phy,
        name: PCIE_PHY,
        compatible: [variant.phy.compatible],
        regs: [{ address: 0x32f0_0000, size: 0x1_0000 }],
        resets: variant.phy.resets,
        unlistedClocks: [variant.phy.internalClock],
        constants: { '#phy-cells': 0 },
      },
    ],
    drivers: [pcieDriver, pciePhyDriver],
    build: (sim) => buildImx8mPcie(sim.block(PCIE), registerFileOf(sim, GPR), variant),
  };
}
