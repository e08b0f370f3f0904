export { PmcModel } from './pmc-model.js';
