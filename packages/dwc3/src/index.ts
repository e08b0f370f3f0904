export { dwc3OfSimpleDriver } from './driver/of-simple.js';
export { dwc3Driver } from './driver/probe.js';
export { findings } from './findings.js';
