export { BootTrace } from './boot-trace.js';
export { inspect } from './inspect.js';
export type {
  Diagram,
  DiagramLink,
  DiagramPad,
  DiagramPart,
  InspectedDevice,
  Inspection,
  ProbeSpan,
  RegisterAccess,
  RegisterTrace,
  SupplierUse,
} from './inspection.js';
