export { catalogueOf } from './catalogue.js';
export { holdUpOf } from './causes/first-cause.js';
export { explain, type Explanation, type ExplanationStep } from './explain.js';
export type {
  BootReport,
  DeviceReport,
  DmesgReport,
  Excerpt,
  FileEdit,
  FindingReport,
  FixReport,
  LinuxReport,
  Location,
  LogLine,
  PciReport,
  PwmReport,
  RelatedReport,
  UsbReport,
  UsbRoleReport,
} from './report.js';
export { diagnosisOf, placeOf, summarise, type Diagnosis } from './summarise.js';
export { uBoot } from './u-boot.js';
