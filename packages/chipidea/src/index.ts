export { addChipIdea, CHIPIDEA_PROPERTIES, type ChipIdeaGlue } from './driver/core.js';
export { auditChipIdea } from './driver/audit.js';
export { addChipIdeaHost, layoutOf, type ChipIdeaHostOptions } from './driver/host.js';
export { ControllerMode, LAYOUTS, PhyInterface, type Layout } from './registers.js';
export { findings } from './findings.js';
