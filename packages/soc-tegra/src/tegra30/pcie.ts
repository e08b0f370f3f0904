import type { Subsystem } from '@sdk/sim';
import { pcieWires, tegraPcie } from '../pcie-tegra.js';

export const pcie: readonly Subsystem[] = [
  tegraPcie('tegra30', 0, 98, {
    ...pcieWires('tegra30', 193, 215),
    supplies: {
      'avdd-pex-pll': 1_050_000,
      'hvdd-pex': 3_300_000,
      'avdd-pexa': 1_050_000,
      'vdd-pexa': 1_050_000,
      'avdd-pexb': 1_050_000,
      'vdd-pexb': 1_050_000,
    },
  }),
];
