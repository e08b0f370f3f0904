import type { Kind } from './kind.js';

export const pci: Kind = { noun: 'PCI slot' };
