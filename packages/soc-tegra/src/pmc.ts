import type { Subsystem } from '@sdk/sim';
import { tegra186PmcDriver, type Tegra186PmcChip } from '@sdk/tegra-pmc';
import { Tegra186PmcModel } from '@sdk/tegra-pmc/model';

const range = (index: number) => ({ address: 0x0c36_0000 + index * 0x1_0000, size: 0x1_0000 });

/** The PMC from Tegra186 on, in the always-on part of the chip. */
export function alwaysOnPmc(chip: Tegra186PmcChip): Subsystem {
  const regs = [
    { label: 'pmc', ...range(0) },
    ...['wake', 'aotag', 'scratch'].map((name, index) => ({ name, ...range(index + 1) })),
  ];
  return {
    blocks: [{ name: 'aon-pmc', compatible: tegra186PmcDriver.compatible, regs, constants: { '#interrupt-cells': 2 } }],
    drivers: [tegra186PmcDriver],
    build: (sim) => void new Tegra186PmcModel(sim.block('aon-pmc'), chip),
  };
}
