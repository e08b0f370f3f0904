import { DeviceError, siteOf, type Device, type Finding, type Kernel, type Service, type Site } from '@sdk/core';
import { findGpioLine, provideGpios, type GpioLine } from '@sdk/gpio';
import { nodesWith } from '../tree-queries.js';
import type { Kind } from './kind.js';
import { gpioLineCountOf, mayShareLines } from './known-parts.js';

interface Use {
  readonly device: Device;
  readonly site: Site;
}

/** The lines that assumed devices name. Their drivers may never ask for them, so these claims fail no probe. */
const ASSUMED_USES: Service<Map<GpioLine, Set<Use>>, Kernel> = { name: 'board.gpio-uses', create: () => new Map() };

export const gpios: Kind = {
  noun: 'GPIO',

  providers: ({ tree }) => nodesWith(tree, '#gpio-cells'),
  standIn(device, node, { carrier, chipMap }) {
    if (node.has('gpio-map') || !node.enabled) return;
    const names = chipMap.lineNamesOf(node);
    provideGpios(
      device,
      {
        nameOf(id) {
          if (names.size > 0 && !names.has(id)) throw new DeviceError('EINVAL', `it has no line ${id}`);
          const last = (gpioLineCountOf(node) ?? Infinity) - 1;
          if (id > last) throw new DeviceError('EINVAL', `it has no line ${id}, only 0 to ${last}`);
          // With gpio-ranges, ngpios may count lines that are not consecutive.
          const count = node.u32('#gpio-cells') === 2 && !node.has('gpio-ranges') ? node.u32('ngpios') : undefined;
          if (count === undefined || id < count) return names.get(id) ?? String(id);
          throw new DeviceError('EINVAL', `it has no line ${id}; ngpios gives it 0 to ${count - 1}`);
        },
        setInput: (id) => carrier.padOf(node, id).drive(undefined),
        setOutput: (id, level) => carrier.padOf(node, id).drive(level),
        get: (id) => carrier.padOf(node, id).value ?? false,
        interrupt: (line, trigger) => ({ source: { attachInterrupt: () => () => {} }, line, trigger }),
      },
      node,
    );
  },

  use(device, link) {
    const node = device.requireNode();
    const line = findGpioLine(device, node, link);
    const usesByLine = device.kernel.service(ASSUMED_USES);
    const uses = usesByLine.get(line) ?? new Set();
    const use = { device, site: siteOf(node, link) };
    usesByLine.set(line, uses.add(use));
    device.onRelease(() => uses.delete(use));
  },

  *inspect({ kernel }) {
    for (const [line, uses] of kernel.service(ASSUMED_USES)) {
      const owners = [
        ...line.claims.slice(0, 1).flatMap(({ device, owner, site }) => (site ? { device, owner, site } : [])),
        ...[...uses].map((use) => ({ ...use, owner: use.site.node.name })),
      ];
      const [first] = owners;
      const second =
        first && owners.find(({ site }) => site.node !== first.site.node && !mayShareLines(first.site.node, site.node));
      if (!first || !second) continue;
      yield {
        id: 'gpio-conflict',
        severity: 'warning',
        message: `GPIO ${line.name} of ${line.controller.name} is named by both ${first.owner} and ${second.owner}; the second to ask for it gets EBUSY`,
        at: second.site,
        related: [{ at: first.site, message: `${first.owner} names the line here` }],
        affects: [second.site.node],
        fix: 'check the schematic for who owns this line, and move or remove the other use',
      } satisfies Finding;
    }
  },
};
