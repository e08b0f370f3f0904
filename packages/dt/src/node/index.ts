export { loadTree, type LoadOptions } from './load-tree.js';
export { readTextFile } from './read-text.js';
export { writeFileAtomically } from './write-file.js';
