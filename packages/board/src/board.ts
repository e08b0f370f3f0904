import { Kernel, type KernelOptions } from '@sdk/core';
import type { DeviceTree, DtNode } from '@sdk/dt';
import { Simulator, type ChipDescription } from '@sdk/sim';
import { assumedDriver } from './assumed.js';
import type { Bench } from './bench.js';
import { Binding } from './binding.js';
import { TreeCarrier } from './carrier.js';
import { ChipMap } from './chip-map.js';
import { builtInChips } from './chips.js';
import { explain, type Explanation } from './explain.js';
import { KINDS } from './kinds/index.js';
import type { BootReport } from './report.js';
import { summarise } from './summarise.js';
import { enabledNodes } from './tree-queries.js';

/** Long enough for every link to train and every device to enumerate. It is virtual, so it costs nothing. */
const SETTLING_US = 2_000_000;

export interface BootOptions extends Pick<KernelOptions, 'probeOrder' | 'onStep' | 'onRegisterAccess'> {
  /** Tried before the built-in ones. */
  readonly chips?: readonly ChipDescription[];
  /** Called before anything is built on the simulator, for observers that must see everything. */
  readonly onSimulator?: (sim: Simulator) => void;
  /** Called once the hardware is built, before any driver runs. */
  readonly beforeBoot?: (board: Board) => void;
}

/** A board that keeps running after boot: plug things in, unbind drivers, let time pass, and ask again. */
export interface Board {
  readonly tree: DeviceTree;
  /** Undefined where the chip is not modelled. */
  readonly chip: ChipDescription | undefined;
  readonly sim: Simulator;
  readonly kernel: Kernel;
  /** What is up, and what is wrong, as things stand. */
  report(): BootReport;
  /** The chain of causes for the device that a node is, or is part of. */
  explain(node: DtNode): Explanation;
}

/** Boots a tree on the silicon that its root `compatible` names, with a stock device in every host port and slot. */
export function boot(tree: DeviceTree, options: BootOptions = {}): Board {
  const bench = assemble(tree, options);
  const { chip, sim, kernel, binding } = bench;
  const board: Board = {
    tree,
    chip,
    sim,
    kernel,
    report: () => summarise(bench),
    explain: (node) => explain(bench, node),
  };

  kernel.addTree(tree);
  for (const kind of KINDS) kind.plugStockDevices?.(bench);
  options.beforeBoot?.(board);
  do kernel.settle();
  while (binding.assumeWhatStandInsHoldUp());
  for (const kind of KINDS) kind.lateInit?.(bench);
  kernel.run(SETTLING_US);
  return board;
}

function assemble(tree: DeviceTree, { chips = [], onSimulator, ...kernelOptions }: BootOptions): Bench {
  const known = [...chips, ...builtInChips];
  const [chip] = tree.root.compatible.flatMap((name) => known.filter(({ compatible }) => compatible.includes(name)));
  const subsystems = chip?.subsystems ?? [];
  const chipMap = new ChipMap(tree, chip);

  const sim = new Simulator({ memoryBase: chip?.memoryBase });
  onSimulator?.(sim);
  for (const block of chipMap.blocks) sim.addBlock(block);
  const carrier = new TreeCarrier(sim, chipMap);
  for (const attachCarrier of subsystems.map((subsystem) => subsystem.build(sim))) attachCarrier?.(carrier);

  const binding = new Binding(
    () => bench,
    assumedDriver(() => bench),
  );
  const kernel = new Kernel(sim, {
    ...kernelOptions,
    drivers: [...subsystems, ...KINDS].flatMap(({ drivers = [] }) => drivers),
    beforeProbe: subsystems.flatMap(({ beforeProbe }) => beforeProbe ?? []),
    chooseDriver: (device, matched) => binding.driverFor(device, matched),
  });
  const bench: Bench = { tree, enabledNodes: enabledNodes(tree.root), chip, chipMap, sim, carrier, kernel, binding };
  return bench;
}
