export { boot, type Board, type BootOptions } from './board.js';
export type { BootReport, DeviceReport, FindingReport, PciReport, RelatedReport, UsbReport } from './report.js';
export type { Excerpt, Location, PwmReport } from './report.js';
export { modelledChips, type ChipSummary } from './chips.js';
export type { Explanation, ExplanationStep } from './explain.js';
export { findNode, type FoundNode } from './find-node.js';
export { BootTrace } from './inspection/boot-trace.js';
export type * from './inspection/inspection.js';
