import { DeviceError, getInterrupt, gicDriver, provideInterrupts, type InterruptSource } from '@sdk/core';
import { isAssumed } from '../bench.js';
import { cameWithChip, surelyRequestsInterrupt } from '../requirements.js';
import { nodesWith } from '../tree-queries.js';
import type { Kind } from './kind.js';

export const interrupts: Kind = {
  noun: 'interrupt',
  drivers: [gicDriver],

  providers: ({ tree }) => nodesWith(tree, 'interrupt-controller'),
  standIn(device, node) {
    const source: InterruptSource = { attachInterrupt: () => () => {} };
    // The last of several cells is the trigger, and the one before it the line.
    provideInterrupts(device, ({ args }) => ({ source, line: args.at(-2) ?? args[0] ?? 0, trigger: 'none' }), node);
  },

  use(device, { index, property, provider }, { kernel }) {
    if (isAssumed(kernel.topology.ownerOf(provider))) return;
    try {
      getInterrupt(device, { index });
    } catch (error) {
      // A bad specifier hurts only the driver that requests it.
      const node = device.requireNode();
      if (!DeviceError.is(error) || !error.finding || (index === 0 && surelyRequestsInterrupt(node))) throw error;
      const severity = cameWithChip({ node, property }) ? 'note' : 'warning';
      device.report({ ...error.finding, severity, affects: [node] });
    }
  },
};
