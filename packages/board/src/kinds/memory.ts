import type { Kind } from './kind.js';

export const memoryControllers: Kind = { noun: 'memory controller' };
