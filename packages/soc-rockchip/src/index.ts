export { chips } from './chips.js';
export { findings } from './findings.js';
export { rules } from './rules/index.js';
export { parts } from './parts.js';
export { replaceDriver } from './unpopulated.js';
export { vendorKernelOf } from './vendor-kernel.js';
