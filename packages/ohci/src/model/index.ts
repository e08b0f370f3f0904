export { OhciModel, type OhciModelOptions } from './controller.js';
export { buildHostPair, type HostPair, type PairedBlock, type PairedSocket } from './pair.js';
