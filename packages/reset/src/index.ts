export { checkReset, getReset, getResets, type BulkResetRequest, type ResetRequest } from './consumer.js';
export type { ResetControl } from './control.js';
export { provideResets, type ResetOps } from './provider.js';
export { findings } from './findings.js';
export { provideResetTable, type ResetBit, type ResetTable } from './table.js';
