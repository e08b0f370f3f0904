import type { Subsystem } from '@sdk/sim';
import { fuseDriver } from '@sdk/tegra-fuse';
import { ChipIdModel, FuseModel, type ChipId } from '@sdk/tegra-fuse/model';

/** The fuses, from Tegra124 on. */
export function fuses(address: number, size: number): Subsystem {
  return {
    blocks: [{ name: 'fuse', compatible: fuseDriver.compatible, regs: [{ address, size }] }],
    drivers: [fuseDriver],
    build: (sim) => void new FuseModel(sim.block('fuse')),
  };
}

/** The chip ID and straps, from Tegra186 on. Linux reads them before any probe, and binds no driver to them. */
export function chipId(chip: string, id: ChipId): Subsystem {
  return {
    blocks: [
      {
        name: 'misc',
        compatible: [`nvidia,${chip}-misc`],
        regs: [
          { label: 'chip ID', address: 0x0010_0000, size: 0xf000 },
          { label: 'straps', address: 0x0010_f000, size: 0x1000 },
        ],
      },
    ],
    drivers: [],
    build: (sim) => void new ChipIdModel(sim.block('misc'), id),
  };
}
