import { ClockSource, getClock, provideClocks } from '@sdk/clock';
import { isAssumed } from '../devices.js';
import type { StandIn } from '../plugin.js';
import { nodesWith } from '../tree/queries.js';

export const clocks: StandIn = {
  kind: 'clock',

  providers: ({ tree }) => nodesWith(tree, '#clock-cells'),
  provide(device, node) {
    const sources = new Map<string, ClockSource>();
    const create = (name: string) => {
      let hz = node.u32('clock-frequency') ?? 0;
      return new ClockSource(device, name, {
        rate: () => hz,
        roundRate: (asked) => asked,
        setRate: (asked) => (hz = asked),
      });
    };
    provideClocks(
      device,
      ({ args }) => {
        const name = [...args, `of ${node.name}`].join(' ');
        const source = sources.get(name) ?? create(name);
        sources.set(name, source);
        return source;
      },
      node,
    );
  },

  // Asking lets the provider refuse the specifier. Enabling could hide a modelled block's wrong clock.
  use(device, { index, name, provider }, { kernel }) {
    if (isAssumed(kernel.topology.ownerOf(provider))) return;
    // Drivers ask by name, or for the first.
    const isFoundByName = name !== undefined && device.node?.strings('clock-names')?.indexOf(name) === index;
    getClock(device, isFoundByName ? { name } : index > 0 ? { index } : {});
  },
};
