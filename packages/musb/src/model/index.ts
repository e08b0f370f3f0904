export { MusbModel, type MusbModelOptions } from './controller.js';
export { JZ4740_MUSB, JZ4770_MUSB, type FixedFifo, type MusbSilicon } from './silicon.js';
