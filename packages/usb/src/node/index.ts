export type { DeviceSummary, ExportedDevice } from '../usbip/exported-device.js';
export { serveUsbIp, type UsbIpOptions, type UsbIpServer } from './usbip-server.js';
