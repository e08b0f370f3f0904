export type { TegraPcieChip, TegraPcieController, TegraPcieLane } from './binding/chip.js';
export { takeAspmCounts, type AspmCounts } from './driver/aspm.js';
export { DwcCore, type DwcOptions } from './driver/core.js';
export { DwcEndpoint, type EndpointFunction } from './driver/endpoint.js';
export { addDwcHost, type DwcHostOptions } from './driver/host.js';
export { tegraPcieDriver } from './driver/tegra/driver.js';
export { tegraPcieEndpoints, type TegraPcieEndpoint } from './driver/tegra/endpoint.js';
export { p2uDriver } from './driver/tegra/p2u.js';
export type { IatuLimits } from './registers/iatu.js';
