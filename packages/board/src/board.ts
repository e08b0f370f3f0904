import type { Kernel } from '@sdk/core';
import type { DeviceTree, DtNode } from '@sdk/dt';
import type { ChipDescription, Simulator } from '@sdk/sim';
import { assemble, type AssemblyOptions } from './assemble.js';
import { explain, type Explanation } from './explain.js';
import type { BootTrace } from './inspection/boot-trace.js';
import { inspect } from './inspection/inspect.js';
import type { Inspection } from './inspection/inspection.js';
import { KINDS } from './kinds/index.js';
import { pci } from './kinds/pci.js';
import { usb } from './kinds/usb.js';
import type { BootReport } from './report.js';
import { summarise } from './summarise.js';
import { applyWiring } from './wiring/apply.js';

/** Long enough for every link to train and every device to enumerate. It is virtual, so it costs nothing. */
const SETTLING_US = 2_000_000;

/** How to boot a board, and what to watch it with. */
export interface BootOptions extends AssemblyOptions {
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
  /** The report, with each device's suppliers, log and registers, a timeline and wiring diagrams. */
  inspect(trace: BootTrace): Inspection;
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
    inspect: (trace) => inspect(bench, trace),
  };

  bench.wiringChecks.push(...applyWiring(bench));
  // A bus that the wiring file describes has what that file says plugged in, and nothing else.
  const wired = [bench.schematic?.usb && usb, bench.schematic?.pcie && pci];
  for (const kind of KINDS) if (!wired.includes(kind)) kind.plugStockDevices?.(bench);
  options.beforeBoot?.(board);
  do kernel.settle();
  while (binding.assumeWhatStandInsHoldUp());
  for (const kind of KINDS) kind.lateInit?.(bench);
  kernel.run(SETTLING_US);
  return board;
}
