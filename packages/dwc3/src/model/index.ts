export type { Dwc3Mode } from '../registers.js';
export type { Dwc3Board } from './board.js';
export { Dwc3Model, type Dwc3Options } from './controller.js';
