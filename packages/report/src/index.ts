export type { Catalogue, FindingDoc } from './catalogue/catalogue.js';
export { findingCatalogue } from './catalogue/index.js';
export { formatBootReport } from './text/boot.js';
export { formatFinding } from './text/finding.js';
export type { TextOptions } from './text/style.js';
export { formatLog } from './text/log.js';
