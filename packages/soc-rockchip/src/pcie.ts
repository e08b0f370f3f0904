import type { Subsystem } from '@sdk/sim';
import type { Soc } from './soc.js';

/** The combo PHYs, the PCIe 3 PHY and the PCIe controllers. */
export const pcie: (soc: Soc) => Subsystem = () => ({ blocks: [], drivers: [], build() {} });
