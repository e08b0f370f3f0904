export { TOP0_HSP, type HspDimensions } from '../hsp-registers.js';
export { BpmpModel } from './bpmp-model.js';
export { BPMP_FIRMWARE, type BpmpVariant, type ClockBehaviour, type RequestHandler } from './firmware.js';
export { HspModel, type HspVariant } from './hsp-model.js';
export { UPHY_LANES, type UphyLanes } from './uphy-lanes.js';
