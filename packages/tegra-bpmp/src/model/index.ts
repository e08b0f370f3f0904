export { BpmpModel } from './bpmp-model.js';
export { BPMP_FIRMWARE, type BpmpVariant, type ClockBehaviour, type RequestHandler } from './firmware.js';
