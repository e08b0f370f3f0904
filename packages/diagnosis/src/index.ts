export { catalogueOf } from './catalogue.js';
export { explain, type Explanation, type ExplanationStep } from './explain.js';
export type {
  BootReport,
  DeviceReport,
  Excerpt,
  FileEdit,
  FindingReport,
  FixReport,
  LinuxReport,
  Location,
  PciReport,
  PwmReport,
  RelatedReport,
  UsbReport,
  UsbRoleReport,
} from './report.js';
export { diagnosisOf, placeOf, summarise, type Diagnosis } from './summarise.js';
export { uBoot } from './u-boot.js';
