export { activateGpios, findGpioLine, getGpio, type Gpio, type GpioRequest } from './consumer.js';
export { provideGpios } from './controller.js';
export type { GpioClaim, GpioLine, GpioOps, GpioUser } from './line.js';
export { labelledLinesOf } from './line-names.js';
export { decodeGpio, gpioList } from './specifier.js';
export { findings } from './findings.js';
export { releaseHogs } from './hogs.js';
export type { BitValues, GpioBank, GpioInterruptLayout, GpioLineLayout } from './bank.js';
export { provideGpioBank, type GpioBankOptions } from './bank-provider.js';
