export { tegra186GpioDriver } from './driver/driver.js';
export { tegraLineNames, type LineNames } from './line-names.js';
