export { tegraPcieDriver } from './driver/host.js';
export type { TegraPcieChip } from './variants.js';
export { findings } from './findings.js';
