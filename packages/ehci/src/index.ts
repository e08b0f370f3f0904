export { addEhciHost, type EhciOptions } from './driver/controller.js';
export { genericEhciDriver } from './driver/generic.js';
export { powerUpPlatformHost } from './driver/platform.js';
export { findings } from './findings.js';
