export { readLog, type KernelLog, type LogVerdict } from './kernel-log.js';
