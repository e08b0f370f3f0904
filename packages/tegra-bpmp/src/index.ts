export { bpmpDriver, getBpmp } from './driver/bpmp.js';
export type { BpmpChannel } from './driver/channel.js';
