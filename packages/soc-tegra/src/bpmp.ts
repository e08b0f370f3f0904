import type { Subsystem } from '@sdk/sim';
import { bpmpDriver } from '@sdk/tegra-bpmp';
import { BpmpModel, type BpmpVariant } from '@sdk/tegra-bpmp/model';

const PAGE = 0x1000;

/** The source of every clock, reset and power domain from Tegra186 on. `sram` is where its two message pages start. */
export function bpmp(sram: number, variant: BpmpVariant): Subsystem {
  return {
    blocks: [
      {
        name: 'bpmp',
        compatible: ['nvidia,tegra186-bpmp'],
        regsVia: 'shmem',
        regs: [
          { label: 'page for requests', address: sram, size: PAGE },
          { label: 'page for replies', address: sram + PAGE, size: PAGE },
        ],
        constants: { '#clock-cells': 1, '#reset-cells': 1, '#power-domain-cells': 1 },
      },
    ],
    drivers: [bpmpDriver],
    build: (sim) => void new BpmpModel(sim.block('bpmp'), variant),
  };
}
