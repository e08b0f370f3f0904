export { applyWiring } from './apply.js';
export { findings } from './findings.js';
export { absentPartDriver } from './parts.js';
export { resolveWiring, type Wiring } from './resolve.js';
export type { WiringFile } from './wiring-file.js';
