export { loadTree, type LoadOptions } from './load-tree.js';
export { writeFileAtomically } from './write-file.js';
