import { applyOverlay, type DeviceTree } from '@sdk/dt';
import type { Firmware } from '@sdk/sim';
import { ChipMap } from './chip-map.js';
import { Parts } from './parts.js';
import type { Flashed, Handover, Plugin, VendorKernel } from './plugin.js';
import type { BoardDescription } from './run.js';
import { enabledNodesUnder } from './tree/queries.js';

/** A bootloader that nobody knows is taken to apply its overlays whole, and to do nothing else. */
function handOver(tree: DeviceTree, plugins: readonly Plugin[], firmware: Firmware): Handover {
  for (const plugin of plugins) {
    const bootloader = plugin.bootloaderOf?.(tree);
    if (bootloader) return bootloader(tree, firmware);
  }
  const { overlays = [] } = firmware;
  return {
    tree: overlays.reduce((base, overlay) => applyOverlay(base, overlay, { keepPhandles: true }), tree),
    firmware,
  };
}

/** Runs the bootloader, picks the chip by the root `compatible`, and gathers what the plug-ins know of the board. Earlier ones win. */
export function describeBoard(flashed: DeviceTree, known: readonly Plugin[], given: Flashed = {}): BoardDescription {
  const { tree, firmware, verdict } = handOver(flashed, known, given);
  const plugins: readonly Plugin[] = [...known, verdict ?? [], given.kernelConfig ?? []].flat();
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
