export type { DwcModelOptions } from './core.js';
export { DwcEndpointModel, type DwcEndpointOptions } from './endpoint.js';
export { DwcRootPortModel, type DwcRootPortOptions } from './root-port.js';
export type { TegraPcieModel } from './tegra/controller.js';
export { buildTegraPcie, controllerBlockName, laneBlockName, tegraPcieModel } from './tegra/subsystem.js';
