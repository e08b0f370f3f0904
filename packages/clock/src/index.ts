export { applyAssignedClocks } from './assigned-clocks.js';
export { getClock, getClocks, type Clock } from './clock.js';
export { ClockSource, provideClocks, type ClockOps } from './clock-source.js';
export { fixedClockDriver } from './fixed-clock.js';
export { findings } from './findings.js';
export { nameClockGlobally } from './global-names.js';
export type { ClockEntry, ClockGate, ClockKey, ClockTable } from './table.js';
export { provideClockTable } from './table-provider.js';
