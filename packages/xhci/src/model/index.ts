export { XhciModel, type XhciModelOptions } from './controller.js';
export { XhciCard, type XhciCardOptions } from './pci-card.js';
