import { bit, field, register } from '@sdk/core';

export const NVME_CLASS = 0x010802;

export const CAP = register('CAP', 0x00, { lastEntry: field(15, 0, 'ro'), timeout500ms: field(31, 24, 'ro') });
export const CAP_HIGH = register('CAP_HIGH', 0x04, { doorbellStride: field(3, 0, 'ro'), nvmCommands: bit(5, 'ro') });
export const VS = register('VS', 0x08, { minor: field(15, 8, 'ro'), major: field(31, 16, 'ro') });
export const CC = register('CC', 0x14, {
  enable: bit(0),
  shutdown: field(15, 14),
  log2CommandSize: field(19, 16),
  log2CompletionSize: field(23, 20),
});
export const CSTS = register('CSTS', 0x1c, { ready: bit(0, 'ro'), fatal: bit(1, 'ro'), shutdown: field(3, 2, 'ro') });
export const SHUTDOWN = { none: 0, underWay: 1, done: 2 } as const;
export const AQA = register('AQA', 0x24, { lastCommand: field(11, 0), lastCompletion: field(27, 16) });
export const ASQ = register('ASQ', 0x28, { value: field(31, 0) });
export const ASQ_HIGH = register('ASQ_HIGH', 0x2c, { value: field(31, 0) });
export const ACQ = register('ACQ', 0x30, { value: field(31, 0) });
export const ACQ_HIGH = register('ACQ_HIGH', 0x34, { value: field(31, 0) });
export const DOORBELLS = 0x1000;

export const PAGE = 0x1000;

/** Byte offsets within a command. `words` is where command words 10 to 15 start. */
export const COMMAND = { opcode: 0, id: 2, namespace: 4, page1: 24, page2: 32, words: 40, size: 64 } as const;
/** Byte offsets within a completion. The word at `status` is the command's ID, then the phase bit, then the status. */
export const COMPLETION = { result: 0, head: 8, status: 12, size: 16 } as const;

export const ADMIN = {
  deleteSubmissionQueue: 0x00,
  createSubmissionQueue: 0x01,
  deleteCompletionQueue: 0x04,
  createCompletionQueue: 0x05,
  identify: 0x06,
  setFeatures: 0x09,
  getFeatures: 0x0a,
} as const;
export const FEATURE = { queueCount: 0x07 } as const;
export const IO = { flush: 0x00, write: 0x01, read: 0x02 } as const;
export const QUEUE_FLAG = { contiguous: 1, interrupts: 2 } as const;
export const STATUS = {
  success: 0,
  invalidOpcode: 0x01,
  invalidField: 0x02,
  invalidNamespace: 0x0b,
  outOfRange: 0x80,
  invalidCompletionQueue: 0x100,
  invalidQueueId: 0x101,
  invalidQueueSize: 0x102,
  invalidVector: 0x108,
  queueInUse: 0x10c,
} as const;

export const IDENTIFY = { namespace: 0, controller: 1, activeNamespaces: 2, namespaceIds: 3 } as const;
export const CONTROLLER_DATA = {
  serial: 4,
  model: 24,
  firmware: 64,
  log2MaxPages: 77,
  entrySizes: 512,
  namespaces: 516,
  subsystemName: 768,
} as const;
export const NAMESPACE_DATA = { blocks: 0, capacity: 8, format: 26, formats: 128 } as const;
