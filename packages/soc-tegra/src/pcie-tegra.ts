import { tegraPcieDriver, type TegraPcieChip } from '@sdk/pcie-tegra';
import { TegraPcieModel } from '@sdk/pcie-tegra/model';
import type { BlockDescription, Subsystem, WireDescription } from '@sdk/sim';
import { carClock, powerGate } from './car-wires.js';

type Wires = Pick<BlockDescription, 'clocks' | 'resets' | 'powerDomains' | 'supplies'>;

/** The PCIe host from Tegra20 to Tegra186. `base` is where its first root port is, and `line` its first interrupt. */
export function tegraPcie(chip: TegraPcieChip, base: number, line: number, wires: Wires): Subsystem {
  const block: BlockDescription = {
    name: 'pcie',
    // A node that names a sister chip's block still gets a driver, which then runs on this silicon.
    compatible: tegraPcieDriver.compatible,
    // The range "cs" is wherever the driver puts it in the aperture.
    regs: [
      { name: 'pads', address: base + 0x3000, size: 0x800 },
      { name: 'afi', address: base + 0x3800, size: 0x800 },
      ...TegraPcieModel.ranges(chip),
    ],
    interrupts: [
      { name: 'intr', line },
      { name: 'msi', line: line + 1 },
    ],
    ...wires,
  };
  return {
    blocks: [block],
    drivers: [tegraPcieDriver],
    build(sim) {
      const model = new TegraPcieModel(chip, sim.block('pcie'));
      return (carrier) => model.attach(carrier);
    },
  };
}

/** Its wires on the chips that have a clock-and-reset controller. Only the numbers of its PLLs differ. */
export function pcieWires(chip: TegraPcieChip, pllE: number, cml?: number): Wires {
  const reset = (name: string, id: number): WireDescription => ({ name, provider: 'car', id });
  return {
    clocks: [
      carClock(chip, 'pex', chip === 'tegra20' ? 'PEX' : 'PCIE', 70),
      carClock(chip, 'afi', 'AFI', 72),
      carClock(chip, 'pll_e', 'PLL_E', pllE),
      ...(cml === undefined ? [] : [carClock(chip, 'cml', 'CML0', cml)]),
    ],
    resets: [reset('pex', 70), reset('afi', 72), reset('pcie_x', 74)],
    powerDomains: [powerGate('pcie', 'pcie')],
  };
}
