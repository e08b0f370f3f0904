export { getPowerGate, pmcDriver } from './driver/pmc.js';
export type { PowerGateModules } from './driver/power-gate.js';
export { POWER_GATE, type PmcChip } from './variants.js';
export { findings } from './findings.js';
export { getPartition } from './driver/partitions.js';
