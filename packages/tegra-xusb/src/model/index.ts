export { XusbModel, type XusbBlocks } from './xusb.js';
