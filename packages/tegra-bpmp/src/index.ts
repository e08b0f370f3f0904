export { bpmpDriver, getBpmp, hspAndBpmpDrivers } from './driver/bpmp.js';
export type { BpmpChannel } from './driver/channel.js';
