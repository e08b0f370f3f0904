export { getMemoryController, provideMemoryController } from './registry.js';
export type { HeldMemoryController, MemoryController, MemoryControllerRequest } from './registry.js';
