export { TegraPcieModel } from './host.js';
