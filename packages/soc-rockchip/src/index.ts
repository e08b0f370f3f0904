export { chips } from './chips.js';
export { findings } from './findings.js';
