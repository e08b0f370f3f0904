import type { Subsystem } from '@sdk/sim';
import { pcieWires, tegraPcie } from '../pcie-tegra.js';

export const pcie: readonly Subsystem[] = [
  tegraPcie('tegra210', 0x0100_0000, 98, {
    ...pcieWires('tegra210', 263, 300),
    supplies: { 'hvddio-pex': 1_800_000, 'dvddio-pex': 1_050_000, 'vddio-pex-ctl': 1_800_000 },
  }),
];
