export { xusbFirmwareFiles, XusbModel, type XusbBlocks } from './xusb.js';
