export { attachToSmmu } from './driver/attach.js';
export { blockedDma } from './driver/blocked-dma.js';
export { wrongDmaAttributes } from './driver/dma-attributes.js';
export { requireInterconnect } from './driver/interconnect.js';
export { tegraSmmuDriver } from './driver/smmu.js';
export { tegraMcDriver } from './driver/tegra-mc.js';
export { tegra186McDriver } from './driver/tegra186-mc.js';
export type { HotResetChip } from './hot-reset-clients.js';
export type { StreamChip } from './stream-masters.js';
