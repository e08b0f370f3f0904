export { xusbHostDriver } from './driver/host.js';
export { xusbPadctlDriver } from './driver/padctl.js';
export { xudcDriver } from './driver/xudc/probe.js';
export type { XusbChip } from './variants.js';
export { findings } from './findings.js';
