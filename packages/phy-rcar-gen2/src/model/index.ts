export { RcarGen2PhyModel } from './phy.js';
