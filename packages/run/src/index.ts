export { assemble, SETTLING_US, type Assembly, type RunOptions } from './assemble.js';
export { disabledSupplier } from './assumed/disabled-supplier.js';
export { compatibleMeantBy } from './assumed/generic-compatibles.js';
export { refusedI2cAddress } from './assumed/i2c-address.js';
export { cameWithChip } from './assumed/requirements.js';
export type { BoardFiles, BoardLog, BootEntry, FileRequest, Files } from './board-files.js';
export { declaredEnableOf, isPlainSwitch } from './carrier.js';
export { rootLineOf, WIRE_LISTS, type ChipMap } from './chip-map.js';
export {
  enumeratedOn,
  fitSharedHubs,
  liveConnectors,
  liveSlots,
  plugStockCards,
  plugStockUsbDevices,
  stockUsbDeviceFor,
} from './connectors.js';
export { describeBoard } from './describe.js';
export { ASSUMED, isAssumed, isDown, nodeFor } from './devices.js';
export { findings } from './findings.js';
export { supplies, type Outlet, type Part, type PartFacts, type Parts, type PortSignal } from './parts.js';
export { findPin, type FoundPin, type PinChange, type PinReport, type PinSetting } from './pins.js';
export type { PlacedFinding, Plugin, Rule, StandIn, Unchecked, VendorException, VendorKernel } from './plugin.js';
export { describeSlot, isPcieHost, pciePortsOf, type SlotDescription } from './ports/pci.js';
export { keeperOf, railsUpFrom, suppliesNaming } from './ports/rails.js';
export type { Declared, DeclaredLine, DeclaredSupply, PropertySite } from './ports/signals.js';
export {
  describeHubReset,
  describeUsbPort,
  isUsbBlock,
  separateHubsOf,
  usbControllersOf,
  usbCoreOf,
  usbRoleOf,
  type UsbPortDescription,
} from './ports/usb.js';
export { canTake, deadSensorOf, DEVICE_TRIALS, dualRolePortOf } from './roles.js';
export type { Bootloader, Flashed, Handover } from './plugin.js';
export { enabledWith, type BoardDescription, type Declined, type Run } from './run.js';
export type { Schematic, WiredPin, WiredPower } from './schematic.js';
export { ASSUMED_GPIO_USES } from './stand-ins/gpios.js';
export { pwmOutcomeOf, pwmUsesOf, type PwmUse } from './stand-ins/pwms.js';
export { SUPPLY_USERS } from './stand-ins/regulators.js';
export { isPciBridge, isPciController, isUsbController } from './tree/controllers.js';
export { findNode, type FoundNode } from './tree/find-node.js';
export { isNearer, isSameLine, locate, nearestOf, textAt } from './tree/locate.js';
export { isBoardsOwn, isOfBase, isOfChip, isSetAgain, wasOverridden, wasRewritten } from './tree/origins.js';
export {
  defaultPinsOf,
  hasInterrupt,
  isAncestorOrDescendant,
  isBookkeeping,
  isPlainBus,
  isPopulated,
  isWithin,
  looksLikeRegulator,
  nodesWith,
  ownedNodes,
  unitAddressOf,
} from './tree/queries.js';
export { isTypoOf } from './tree/typos.js';
export { standsAlone } from './unreached.js';
