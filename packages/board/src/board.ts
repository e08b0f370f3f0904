import type { Kernel } from '@sdk/core';
import { diagnosisOf, explain, type BootReport, type Diagnosis, type Explanation } from '@sdk/diagnosis';
import type { KernelLog } from '@sdk/dmesg';
import type { DeviceTree, DtNode } from '@sdk/dt';
import { inspect, type BootTrace, type Inspection } from '@sdk/inspection';
import {
  assemble,
  describeBoard,
  fitSharedHubs,
  plugStockCards,
  plugStockUsbDevices,
  type Assembly,
  type Flashed,
  type PinReport,
  type Plugin,
  type RunOptions,
} from '@sdk/run';
import type { ChipDescription, Simulator } from '@sdk/sim';
import { absentPartDriver, applyWiring, resolveWiring, type WiringFile } from '@sdk/wiring';
import { ownPlugins, type PluginOptions } from './plugin-options.js';

/** How to boot a board, and what to watch it with. */
export interface BootOptions extends PluginOptions, Omit<RunOptions, 'schematic' | 'overrideDriver'> {
  /** What the schematic says, from `parseWiring`. A name in it that the tree does not have is a DtError. */
  readonly wiring?: WiringFile;
  /** What is flashed beside the tree. */
  readonly firmware?: Flashed;
  /** What the real board printed, from `readBoardLog`. Every report is then checked against it. */
  readonly log?: KernelLog;
  /** Called once the hardware is built, before any driver runs. */
  readonly beforeBoot?: (board: Board) => void;
}

/** A board that keeps running after boot: plug things in, unbind drivers, let time pass, and ask again. */
export interface Board {
  /** As Linux gets it: a copy, if the bootloader has changed it. */
  readonly tree: DeviceTree;
  /** Undefined where the chip is not modelled. */
  readonly chip: ChipDescription | undefined;
  readonly sim: Simulator;
  readonly kernel: Kernel;
  /** What is up, and what is wrong, as things stand. */
  report(): BootReport;
  /** The report, with what `@sdk/fix` needs to try fixes. */
  diagnose(): Diagnosis;
  /** The chain of causes for the device that a node is, or is part of. */
  explain(node: DtNode): Explanation;
  /** The report, with each device's suppliers, log and registers, a timeline and wiring diagrams. */
  inspect(trace: BootTrace): Inspection;
  /** What each pad and header pin is set to, and can do. Empty where the chip's pads are not modelled. */
  pins(): PinReport[];
}

/** A board with everything plugged in, which has not been switched on. */
export interface BuiltBoard extends Assembly {
  readonly board: Board;
}

export function bootWith(builtIns: readonly Plugin[], tree: DeviceTree, options: BootOptions = {}): Board {
  const { beforeBoot, ...others } = options;
  const { board, powerOn } = buildWith(builtIns, tree, others);
  beforeBoot?.(board);
  powerOn();
  return board;
}

export function buildWith(
  builtIns: readonly Plugin[],
  tree: DeviceTree,
  options: Omit<BootOptions, 'beforeBoot'>,
): BuiltBoard {
  const { chips, plugins, firmware, wiring: file, log, ...hooks } = options;
  const description = describeBoard(tree, [...ownPlugins({ chips, plugins }), ...builtIns], firmware);
  const wiring = file && resolveWiring(file, description);
  const { run, powerOn } = assemble(description, {
    ...hooks,
    schematic: wiring,
    overrideDriver: wiring && ((node, run) => absentPartDriver(node, run, wiring)),
  });

  const checks = wiring ? applyWiring(run, wiring) : [];
  if (!wiring?.usb) plugStockUsbDevices(run);
  fitSharedHubs(run);
  if (!wiring?.pcie) plugStockCards(run);

  const diagnose = () => (log ? log.judge(run, diagnosisOf(run, checks)) : diagnosisOf(run, checks));
  const report = () => diagnose().report;
  const board: Board = {
    tree: run.tree,
    chip: run.chip,
    sim: run.sim,
    kernel: run.kernel,
    report,
    diagnose,
    explain: (node) => explain(run, report(), run.tree.find(node.path) ?? node),
    inspect: (trace) => inspect(run, report(), trace),
    pins: () => run.plugins.flatMap((plugin) => plugin.pins?.(run) ?? []),
  };
  return { board, run, powerOn };
}
