export { EhciModel, type EhciModelOptions } from './controller.js';
