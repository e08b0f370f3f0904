import type { Subsystem } from '@sdk/sim';
import { pcieWires, tegraPcie } from '../pcie-tegra.js';

export const pcie: readonly Subsystem[] = [
  tegraPcie('tegra20', 0x8000_0000, 98, {
    ...pcieWires('tegra20', 118),
    supplies: {
      'avdd-pex': 1_050_000,
      'vdd-pex': 1_050_000,
      'avdd-pex-pll': 1_050_000,
      'avdd-plle': 1_050_000,
      'vddio-pex-clk': 3_300_000,
    },
  }),
];
