export type { Catalogue, FindingDoc } from '@sdk/core';
export { findingCatalogue } from './catalogue.js';
export * from './text/index.js';
export type { CheckedBoard } from './ci/checked-board.js';
export { formatGithubAnnotations } from './ci/github.js';
export { formatSarif } from './ci/sarif.js';
export { formatCheckFindings, formatCheckTally } from './ci/text.js';
export { formatVcd, type VcdLevel, type VcdSignal } from './vcd.js';
