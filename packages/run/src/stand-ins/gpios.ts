import { DeviceError, siteOf, type Device, type Kernel, type Service, type Site } from '@sdk/core';
import { findGpioLine, provideGpios, type GpioLine } from '@sdk/gpio';
import type { StandIn } from '../plugin.js';
import { nodesWith } from '../tree/queries.js';

interface Use {
  readonly device: Device;
  readonly site: Site;
}

/** The lines that assumed devices name. Their drivers may never ask for them, so these claims fail no probe. */
export const ASSUMED_GPIO_USES: Service<Map<GpioLine, Set<Use>>, Kernel> = {
  name: 'board.gpio-uses',
  create: () => new Map(),
};

export const gpios: StandIn = {
  kind: 'gpio',

  providers: ({ tree }) => nodesWith(tree, '#gpio-cells'),
  provide(device, node, { carrier, chipMap, parts }) {
    if (node.has('gpio-map') || !node.enabled) return;
    const names = chipMap.lineNamesOf(node);
    provideGpios(
      device,
      {
        nameOf(id) {
          if (names.size > 0 && !names.has(id)) throw new DeviceError('EINVAL', `it has no line ${id}`);
          const last = (parts.fact(node, 'gpioLines')?.(node) ?? Infinity) - 1;
          if (id > last) throw new DeviceError('EINVAL', `it has no line ${id}, only 0 to ${last}`);
          // With gpio-ranges, ngpios may count lines that are not consecutive.
          const count = node.u32('#gpio-cells') === 2 && !node.has('gpio-ranges') ? node.u32('ngpios') : undefined;
          if (count === undefined || id < count) return names.get(id) ?? String(id);
          throw new DeviceError('EINVAL', `it has no line ${id}; ngpios gives it 0 to ${count - 1}`);
        },
        setInput: (id) => carrier.padOf(node, id).drive(undefined),
        setOutput: (id, level) => carrier.padOf(node, id).drive(level),
        get: (id) => carrier.padOf(node, id).input,
        interrupt: (line, trigger) => ({ source: { attachInterrupt: () => () => {} }, line, trigger }),
      },
      node,
    );
  },

  use(device, link) {
    const node = device.requireNode();
    const line = findGpioLine(device, node, link);
    const usesByLine = device.kernel.service(ASSUMED_GPIO_USES);
    const uses = usesByLine.get(line) ?? new Set();
    const use = { device, site: siteOf(node, link) };
    usesByLine.set(line, uses.add(use));
    device.onRelease(() => uses.delete(use));
  },
};
