export { fuseDriver, readFuse } from './driver.js';
export { findings } from './findings.js';
export type { FuseName } from './registers.js';
