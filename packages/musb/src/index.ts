export { addMusb, musbOf, type Musb } from './driver/core.js';
export type { MusbConfig, MusbEvents, MusbFifo, MusbGlue, MusbInterrupts, MusbMode, MusbRole } from './driver/glue.js';
export { jz4740MusbDriver, jz4770MusbDriver, type Jz4770MusbData } from './driver/glue/ingenic.js';
export { MUSB_REGISTER_MAP, type MusbRegisterMap, type MusbRegisterPlace } from './register-map.js';
export { nopTransceiverDriver } from '@sdk/phy-core';
export { findings } from './findings.js';
