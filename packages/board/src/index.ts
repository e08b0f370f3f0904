export type { BootReport, DeviceReport, FindingReport, PciReport, RelatedReport, UsbReport } from '@sdk/diagnosis';
export type {
  Diagnosis,
  DmesgReport,
  Excerpt,
  Explanation,
  ExplanationStep,
  FileEdit,
  FixReport,
  LinuxReport,
  Location,
  LogLine,
  PwmReport,
  UsbRoleReport,
} from '@sdk/diagnosis';
export { BootTrace } from '@sdk/inspection';
export type { Diagram, DiagramLink, DiagramPad, DiagramPart, RegisterAccess, RegisterTrace } from '@sdk/inspection';
export type { InspectedDevice, Inspection, ProbeSpan, SupplierUse } from '@sdk/inspection';
export { findNode, type BoardLog, type FoundNode, type Plugin, type Unchecked } from '@sdk/run';
export { findPin, type FoundPin, type PinChange, type PinReport, type PinSetting } from '@sdk/run';
export type { Board, BootOptions, BuiltBoard } from './board.js';
export { boot, buildBoard } from './boot.js';
export type { PluginOptions } from './plugin-options.js';
export { knownFindings, modelledChips, type ChipSummary } from './plugins.js';
