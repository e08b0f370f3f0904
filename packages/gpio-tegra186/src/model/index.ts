export { denyLine, Tegra186GpioModel } from './gpio-model.js';
export { wrongParentInterrupt } from './parent-check.js';
