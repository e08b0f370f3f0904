export { loadTree, type LoadOptions } from './load-tree.js';
export type { Archive } from './containers/archive.js';
export { diskLoader, readBytes, readInPieces } from './read-file.js';
export { readTextFile } from './read-text.js';
export { watchReads } from './watch-reads.js';
export { writeFileAtomically } from './write-file.js';
