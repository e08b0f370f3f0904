import type { DeviceTree } from '@sdk/dt';
import type { Firmware } from '@sdk/sim';
import { ChipMap } from './chip-map.js';
import { Parts } from './parts.js';
import type { Plugin, VendorKernel } from './plugin.js';
import type { BoardDescription } from './run.js';
import { enabledNodesUnder } from './tree/queries.js';

/** Picks the chip by the root `compatible`, and gathers what the plug-ins know of the board. Earlier ones win. */
export function describeBoard(tree: DeviceTree, plugins: readonly Plugin[], firmware: Firmware = {}): BoardDescription {
  const chips = plugins.flatMap(({ chips = [] }) => chips);
  const [named] = tree.root.compatible.flatMap((name) => chips.filter(({ compatible }) => compatible.includes(name)));
  const vendorKernel = plugins.reduce<VendorKernel | undefined>(
    (found, plugin) => found ?? plugin.vendorKernelOf?.(tree),
    undefined,
  );
  const chip = named && (vendorKernel?.adaptChip?.(named) ?? named);
  return {
    tree,
    firmware,
    enabledNodes: enabledNodesUnder(tree.root),
    chip,
    chipMap: new ChipMap(tree, chip),
    parts: new Parts(plugins.flatMap(({ parts = [] }) => parts)),
    vendorKernel,
    plugins,
  };
}
