export { addXhciHost, type XhciOptions } from './driver/controller.js';
export { genericXhciDriver } from './driver/generic.js';
export { pciXhciDriver } from './driver/pci.js';
export { findings } from './findings.js';
export { addressOf, halvesOf, Structure, type ValuesOf } from './registers/structure.js';
