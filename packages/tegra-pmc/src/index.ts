export { getPowerGate, pmcDriver } from './driver/pmc.js';
export type { PowerGateModules } from './driver/power-gate.js';
export { POWER_GATE, type PmcChip } from './variants.js';
export { findings } from './findings.js';
export { getPartition } from './driver/partitions.js';
export { tegra186PmcDriver } from './driver/tegra186-pmc.js';
export { ioPadsOf, type Tegra186PmcChip } from './tegra186-variants.js';
export { awaitWakeRegisters } from './driver/wake-registers.js';
