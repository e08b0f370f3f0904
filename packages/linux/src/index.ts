export type { KernelAnswer } from './answer.js';
export { bootKernel, compareAnswer, withKernel } from './boot-kernel.js';
export type { BoardOptions, KernelOptions, KernelRun, Terminal } from './boot-kernel.js';
export { findBusybox } from './busybox.js';
export { withOwnTerminal } from './terminal.js';
