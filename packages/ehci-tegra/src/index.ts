export { tegraEhciDriver } from './driver/controller.js';
export { tegraUsbPhyDriver } from './driver/phy.js';
