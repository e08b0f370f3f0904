export { getRegulator, nodeWithSupply, type Regulator, type RegulatorRequest } from './consumer.js';
export { enableLineOf } from './enable-line.js';
export { fixedRegulatorDriver } from './fixed.js';
export { gpioRegulatorDriver } from './gpio-selected.js';
export { disableUnusedRegulators, provideRegulator, type RegulatorOps, type RegulatorOptions } from './provider.js';
export { findings } from './findings.js';
