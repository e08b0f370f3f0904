import type { Kind } from './kind.js';

export const pwms: Kind = { noun: 'PWM' };
