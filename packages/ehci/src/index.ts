export { addEhciHost, type EhciOptions } from './driver/controller.js';
export { genericEhciDriver } from './driver/generic.js';
export { findings } from './findings.js';
