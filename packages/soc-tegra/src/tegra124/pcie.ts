import type { Subsystem } from '@sdk/sim';
import { pcieWires, tegraPcie } from '../pcie-tegra.js';

export const pcie: readonly Subsystem[] = [
  tegraPcie('tegra124', 0x0100_0000, 98, {
    ...pcieWires('tegra124', 231, 268),
    supplies: { 'avddio-pex': 1_050_000, 'dvddio-pex': 1_050_000, 'hvdd-pex': 3_300_000 },
  }),
];
