export type { BlockStore } from '../functions/block-store.js';
export type { DeviceEndpoint, FunctionEndpoint, UsbFunction } from '../functions/function.js';
export { HidFunction, type HidOptions } from '../functions/hid.js';
export { KeyboardFunction } from '../functions/keyboard.js';
export { MassStorageFunction, type MassStorageOptions } from '../functions/mass-storage.js';
export { SerialFunction, type SerialOptions } from '../functions/serial.js';
export type { DeviceController, DeviceEvents, EndpointOffer } from './controller.js';
export { addUsbDeviceController, usbGadgetPorts, type GadgetPort, type UsbGadget } from './port.js';
