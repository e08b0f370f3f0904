export {
  claimedRanges,
  claimRange,
  getRange,
  mapRange,
  mapRegisters,
  requireRangeOrCrash,
  type BusRange,
} from './bus-ranges.js';
export type { Catalogue, FindingDoc, MergeHints } from './catalogue.js';
export type { Device, DeviceOptions, DeviceSpec, DeviceStatus, Lookup, WaitOptions } from './device.js';
export { allocateDma } from './dma.js';
export { driverWithVariants, type Driver, type Kconfig } from './driver.js';
export { DeviceError, errnoName, errnoNumber, ProbeDeferral } from './errors.js';
export type { DeviceErrorDetails, Errno, MissingSupplier } from './errors.js';
export { readWords, writeWords } from './fifo-access.js';
export { siteOf, type Finding, type Severity, type Site } from './finding.js';
export { hex, listOf, referenceTo } from './format.js';
export { gicDriver, gicInterrupt } from './gic.js';
export {
  getChainedInterrupt,
  getInterrupt,
  provideInterrupts,
  requestInterrupt,
  resolveInterrupt,
  triggerOf,
} from './interrupts.js';
export type { InterruptHandler, InterruptLine } from './interrupts.js';
export { Kernel, type KernelOptions } from './kernel.js';
export { formatLogEntry, type LogEntry, type LogLevel } from './log.js';
export type { LogMessage, LogMessages, LogTrouble } from './log-message.js';
export { nullPlatform } from './null-platform.js';
export type { AccessWidth, DmaBuffer, InterruptSource, IoWindow, Platform, Trigger } from './platform.js';
export { getPowerDomain, PowerDomain, providePowerDomains, type PowerDomainOps } from './power-domains.js';
export { malformedProperty, Providers, readTree, toRequest } from './providers.js';
export type { ProviderKind, Reference, Request, RequiredRequest, Resolved, Translate } from './providers.js';
export { RegisterWindow } from './register-window.js';
export { bit, field, register, registerArray } from './registers.js';
export type { Field, FieldAccess, Fields, FieldValues, Register, RegisterOptions } from './registers.js';
export { RuntimePm, type DevicePm, type PmCallbacks } from './runtime-pm.js';
export { Scope } from './scope.js';
export { ServiceHost, type Service } from './service.js';
export type { References, SupplierKind, SupplierLink } from './supplier-links.js';
export type { Topology } from './topology.js';
export { defaultPinsOf, isWithin } from './tree-queries.js';
export { Hold, UseCount, type UseCountHooks } from './use-count.js';
export { findings } from './findings.js';
export { treeEdit, type Candidate, type EditCell, type EditPart, type TreeEdit } from './tree-edit.js';
export type { PinMux, PinOps, PinUser } from './pin-claims.js';
export { applyDefaultPins, providePins, requestGpioPin } from './pin-states.js';
export { maskOfBits, readBits, writeBits, type Bits } from './register-bits.js';
export { getSyscon, type SysconRequest } from './syscon.js';
