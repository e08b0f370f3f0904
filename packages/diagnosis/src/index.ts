export { catalogueOf } from './catalogue.js';
export { explain, type Explanation, type ExplanationStep } from './explain.js';
export type {
  BootReport,
  DeviceReport,
  Excerpt,
  FindingReport,
  Location,
  PciReport,
  PwmReport,
  RelatedReport,
  UsbReport,
} from './report.js';
export { placeOf, summarise } from './summarise.js';
export { uBoot } from './u-boot.js';
