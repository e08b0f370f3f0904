import { DeviceError, getInterrupt, provideInterrupts, type InterruptSource } from '@sdk/core';
import { cameWithChip, surelyRequestsInterrupt } from '../assumed/requirements.js';
import { isAssumed } from '../devices.js';
import type { StandIn } from '../plugin.js';
import { nodesWith } from '../tree/queries.js';

export const interrupts: StandIn = {
  kind: 'interrupt',

  providers: ({ tree }) => nodesWith(tree, 'interrupt-controller'),
  provide(device, node) {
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
