export { XhciModel, type XhciModelOptions } from './controller.js';
