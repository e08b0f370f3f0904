export { HotResetModel, type HotResetWiring } from './hot-reset-model.js';
export type { MemoryClient } from './memory-client.js';
export { SmmuModel } from './smmu-model.js';
export { StreamIdModel, type StreamIdOptions } from './stream-id-model.js';
