export { rcarGen2PhyDriver } from './driver/phy.js';
