import { Kernel, type KernelOptions } from '@sdk/core';
import type { DeviceTree } from '@sdk/dt';
import { Simulator, type ChipDescription } from '@sdk/sim';
import type { Bench } from './bench.js';
import { Binding } from './binding.js';
import { BoardCarrier, isPlainSwitch } from './carrier.js';
import { ChipMap } from './chip-map.js';
import { builtInChips } from './chips.js';
import { KINDS } from './kinds/index.js';
import { enabledNodes } from './tree-queries.js';
import { withVendorClocks } from './vendor/clocks.js';
import { isInPluginManager } from './vendor/plugin-manager.js';
import { readSchematic } from './wiring/schematic.js';
import type { WiringFile } from './wiring/wiring-file.js';

export interface AssemblyOptions extends Pick<KernelOptions, 'probeOrder' | 'onStep' | 'onProbe' | 'onRegisterAccess'> {
  /** Tried before the built-in ones. */
  readonly chips?: readonly ChipDescription[];
  /** What the schematic says, from `parseWiring`. A name in it that the tree does not have is a DtError. */
  readonly wiring?: WiringFile;
  /** Called before anything is built on the simulator, for observers that must see everything. */
  readonly onSimulator?: (sim: Simulator) => void;
}

/** Builds the silicon, what is around it, and a kernel with a device for each node. Nothing has probed yet. */
export function assemble(
  tree: DeviceTree,
  { chips = [], wiring, onSimulator, ...kernelOptions }: AssemblyOptions,
): Bench {
  const known = [...chips, ...builtInChips];
  const [named] = tree.root.compatible.flatMap((name) => known.filter(({ compatible }) => compatible.includes(name)));
  const chip = named && withVendorClocks(named, tree);
  const subsystems = chip?.subsystems ?? [];
  const chipMap = new ChipMap(tree, chip);
  const schematic = wiring && readSchematic(wiring, tree, chipMap);

  const sim = new Simulator({ memoryBase: chip?.memoryBase });
  onSimulator?.(sim);
  for (const block of chipMap.blocks) sim.addBlock(block);
  const carrier = new BoardCarrier(sim, chipMap, schematic);
  for (const attachCarrier of subsystems.map((subsystem) => subsystem.build(sim))) attachCarrier?.(carrier);

  const binding = new Binding(() => bench);
  const kernel = new Kernel(sim, {
    ...kernelOptions,
    drivers: [...subsystems, ...KINDS].flatMap(({ drivers = [] }) => drivers),
    beforeProbe: subsystems.flatMap(({ beforeProbe }) => beforeProbe ?? []),
    chooseDriver: (device, matched) => binding.driverFor(device, matched),
  });
  const enabled = enabledNodes(tree.root);
  const bench: Bench = {
    tree,
    enabledNodes: enabled,
    consumers: [...enabled].filter((node) => {
      const { links, malformed } = kernel.topology.referencesOf(node);
      return links.length > 0 || malformed.length > 0;
    }),
    chip,
    chipMap,
    schematic,
    wiringChecks: [],
    sim,
    carrier,
    kernel,
    binding,
  };
  // A rail is otherwise built only if a model is wired to it.
  if (onSimulator) for (const node of bench.enabledNodes) if (isPlainSwitch(node)) carrier.outputOf(node);
  kernel.addTree(tree, (node) => !isInPluginManager(node));
  return bench;
}
