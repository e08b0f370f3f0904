export { fixAll, type FixedBoard } from './fix-all.js';
export { formatPatch } from './patch.js';
export type { FixProject } from './project.js';
export { fixesFor, withFixes, type TriedFixes } from './tried-fixes.js';
