import type { Kind } from './kind.js';

export const display: Kind = { noun: 'panel' };
