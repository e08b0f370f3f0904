export { addOhciHost, type OhciOptions } from './driver/controller.js';
export { genericOhciDriver } from './driver/generic.js';
export { findings } from './findings.js';
