export { addUsbHost, type UsbHost } from './add-host.js';
export { usbKeyboards, type Keyboard } from './classes/keyboard.js';
export { ScsiError, storageDriver, usbDisks, type Disk } from './classes/storage.js';
export { usbDevices } from './host/bus.js';
export { captureUsb, type UsbCapture } from './host/capture.js';
export type { DeviceChannel, DeviceFacts, DevicePlace, HostController, HubPort } from './host/controller.js';
export type { ControlRequest, ReadOptions, TransferOptions, UsbDevice } from './host/device.js';
export { tapUsb, type UsbTapEvent } from './host/tap.js';
export { readsFromDevice, UsbError, type Transfer, type TransferResult, type UsbFailure } from './host/transfer.js';
export { DescriptorType, type ClassCodes, type ConfigurationDescriptor } from './protocol/descriptors.js';
export type {
  DeviceDescriptor,
  EndpointDescriptor,
  InterfaceDescriptor,
  TransferType,
} from './protocol/descriptors.js';
export { decodeSetup, encodeSetup, UsbRequest, type SetupPacket } from './protocol/requests.js';
export { isSuperSpeed, largestControlPacket, type UsbSpeed } from './protocol/speed.js';
export { followUsbRole, setUsbRole, type RoleFollower, type UsbRole } from './roles/role-switch.js';
export { roleSensorsOf, type RoleSensors } from './roles/sensors.js';
export { findings } from './findings.js';
