export { joinAddress, requesterIdOf, splitAddress, type PciAddress } from './address.js';
export type { PciBar } from './host/bars.js';
export { findCapability, findExtendedCapability } from './host/capabilities.js';
export { dumpConfigSpace } from './host/dump.js';
export { msiRouteOf, type MsiRoute } from './host/external-msi.js';
export { pciFunctionOf, pciMatch, type LinkStatus, type PciFunction, type PortType } from './host/function.js';
export { claimHostBridge, type HostBridge, type PciWindow, type WindowKind } from './host/host-bridge.js';
export { addPciHost, pciFunctions, type PciHostOptions } from './host/host.js';
export { getPciInterrupts } from './host/interrupts.js';
export type { PciInterruptKind, PciInterruptRequest, PciInterrupts } from './host/interrupts.js';
export { enableAspm, retrainLink, type AspmState } from './host/link-control.js';
export { MsiVectors, type MsiVectorsOptions } from './host/msi-vectors.js';
export { nvmeDriver, nvmeNamespaces } from './nvme/driver.js';
export type { NvmeNamespace } from './nvme/namespace.js';
/** The registers of configuration space. Those of a capability count from its start. */
export * as Pci from './registers/index.js';
export { findings } from './findings.js';
