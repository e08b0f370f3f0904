// Unlike the main entry point, this loads no chip.
export { compareFindings, type Comparison } from '../comparison.js';
export { formatBootReport, formatLogVerdict } from './boot.js';
export { formatFinding } from './finding.js';
export { plain as printable, table as tableLines, type TextOptions } from './style.js';
export { formatLog } from './log.js';
export { formatPin, formatPins } from './pins.js';
export { formatExplanation } from './why.js';
