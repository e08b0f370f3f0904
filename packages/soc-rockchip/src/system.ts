import type { Subsystem } from '@sdk/sim';
import { grfOf } from './model/masked-registers.js';
import type { Soc } from './soc.js';
import { grfsOf } from './tables/grfs.js';

/** What USB and PCIe stand on: the CRUs, GRFs, power domains, pins and GPIO banks. */
export function system(soc: Soc): Subsystem {
  const grfs = grfsOf(soc);
  return {
    blocks: grfs,
    drivers: [],
    build(sim) {
      for (const { name } of grfs) grfOf(sim, name);
    },
  };
}
