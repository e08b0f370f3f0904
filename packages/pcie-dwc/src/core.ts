// The core alone, for any vendor's glue. Nothing here imports Tegra's.
export { findings } from './core-findings.js';
export { auditDwcHost } from './driver/audit.js';
export { DwcCore, type DwcOptions } from './driver/core.js';
export { DwcEndpoint, type EndpointFunction } from './driver/endpoint.js';
export { addDwcHost, awaitLink, type DwcHostOptions } from './driver/host.js';
export { dwcLogMessages, probeDwcHost, type DwcGlue } from './driver/probe.js';
export type { DwcController } from './registers/controller.js';
export { DEBUG0, DEBUG1, SPEED_CONTROL } from './registers/core.js';
export type { IatuLimits } from './registers/iatu.js';
