export { PmcModel } from './pmc-model.js';
export { Tegra186PmcModel } from './tegra186-pmc-model.js';
