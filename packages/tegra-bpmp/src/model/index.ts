export { BpmpModel } from './bpmp-model.js';
export { BPMP_FIRMWARE, type BpmpVariant, type ClockBehaviour, type RequestHandler } from './firmware.js';
export { UPHY_LANES, type UphyLanes } from './uphy-lanes.js';
