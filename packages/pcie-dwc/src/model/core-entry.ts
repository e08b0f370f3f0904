// The core's models alone, for any vendor's glue. Nothing here imports Tegra's.
export { LTSSM } from '../registers/core.js';
export type { DwcModelOptions } from './core.js';
export { DwcEndpointModel, type DwcEndpointOptions } from './endpoint.js';
export { DwcHostModel, type DwcHostModelOptions, type DwcSlotOptions } from './host.js';
export { DwcRootPortModel, type DwcRootPortOptions } from './root-port.js';
