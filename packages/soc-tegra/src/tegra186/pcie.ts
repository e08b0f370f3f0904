import type { Subsystem } from '@sdk/sim';
import { tegraPcie } from '../pcie-tegra.js';

const wire = (symbol: string, id: number) => ({ provider: 'bpmp', id, symbol: `TEGRA186_${symbol}` });

export const pcie: readonly Subsystem[] = [
  tegraPcie('tegra186', 0x1000_0000, 72, {
    clocks: [
      { name: 'pex', ...wire('CLK_PCIE', 3) },
      { name: 'afi', ...wire('CLK_AFI', 4) },
      { name: 'pll_e', ...wire('CLK_PLLE', 512) },
    ],
    resets: [
      { name: 'pex', ...wire('RESET_PCIE', 29) },
      { name: 'afi', ...wire('RESET_AFI', 1) },
      { name: 'pcie_x', ...wire('RESET_PCIEXCLK', 30) },
    ],
    powerDomains: [wire('POWER_DOMAIN_PCX', 9)],
    supplies: {
      'dvdd-pex': 1_050_000,
      'hvdd-pex-pll': 1_800_000,
      'hvdd-pex': 1_800_000,
      'vddio-pexctl-aud': 1_800_000,
    },
  }),
];
