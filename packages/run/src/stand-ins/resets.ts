import { checkReset, provideResets } from '@sdk/reset';
import { isAssumed } from '../devices.js';
import type { StandIn } from '../plugin.js';
import { nodesWith } from '../tree/queries.js';

export const resets: StandIn = {
  kind: 'reset',

  providers: ({ tree }) => nodesWith(tree, '#reset-cells'),
  provide(device, node) {
    const ids = new Map<string, number>();
    const translate = (args: readonly number[]): number => {
      if (args.length === 1) return args[0] ?? 0;
      const id = ids.get(args.join()) ?? ids.size;
      ids.set(args.join(), id);
      return id;
    };
    const accept = () => {};
    provideResets(device, { translate, assert: accept, deassert: accept, pulse: accept }, node);
  },

  // The tree does not say whether a driver shares its reset, so an assumed device claims none.
  use(device, { index, provider }, { kernel }) {
    if (!isAssumed(kernel.topology.ownerOf(provider))) checkReset(device, { index });
  },
};
