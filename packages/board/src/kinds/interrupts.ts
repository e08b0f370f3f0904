import { getInterrupt, gicDriver, provideInterrupts, type InterruptSource } from '@sdk/core';
import { isAssumed } from '../bench.js';
import type { Kind } from './kind.js';

export const interrupts: Kind = {
  noun: 'interrupt',
  drivers: [gicDriver],

  standIn(device, node) {
    if (!node.has('interrupt-controller')) return;
    const source: InterruptSource = { attachInterrupt: () => () => {} };
    // The last of several cells is the trigger, and the one before it the line.
    provideInterrupts(device, ({ args }) => ({ source, line: args.at(-2) ?? args[0] ?? 0, trigger: 'none' }), node);
  },

  use(device, { index, provider }, { kernel }) {
    if (!isAssumed(kernel.topology.ownerOf(provider))) getInterrupt(device, { index });
  },
};
