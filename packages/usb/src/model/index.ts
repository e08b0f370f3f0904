export type { BlockStore } from '../functions/block-store.js';
export type { FunctionEndpoint, UsbFunction } from '../functions/function.js';
export type { UsbIdentity } from '../functions/identity.js';
export {
  addUsbConnector,
  removeUsbConnector,
  usbConnectors,
  type UsbConnector,
  type UsbConnectorSpec,
} from './connectors.js';
export { DirectHost } from './direct-host.js';
export { addDualRolePort, dualRolePorts, type DualRolePort, type PortRole } from './dual-role.js';
export { UsbHub, type UsbHubOptions } from './hub.js';
export type { Refusal, Token, UsbCable, UsbPeripheral, UsbPluggable } from './peripheral.js';
export { addUsbPlug, sensedPlug, usbPlugs, type UsbPlug } from './plugs.js';
export { UsbPort, type UsbPortListener } from './port.js';
export type { UsbLink, UsbWiring } from './receptacle.js';
export { addSharedHubs } from './shared-links.js';
export { shareUsbPort, type PortBranch } from './shared-port.js';
export { SimulatedUsbDevice } from './simulated-device.js';
export { stockUsbDisk, UsbDisk, UsbKeyboard, type UsbDiskOptions, type UsbKeyboardOptions } from './stock-devices.js';
export { SimulatedUsbHost } from './simulated-host.js';
