export { tegraEhciDriver } from './driver/controller.js';
export { tegraUsbPhyDriver } from './driver/phy.js';
export { findings } from './findings.js';
