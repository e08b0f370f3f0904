export { SamsungUsb2PhyModel, type SamsungPhyBlocks } from './phy.js';
