export { tegra186GpioDriver } from './driver/driver.js';
export { tegraLineNames, type LineNames } from './line-names.js';
export { findings } from './findings.js';
