export { rcarGen2PhyDriver } from './driver/phy.js';
export { findings } from './findings.js';
