import { fixedClockDriver } from '@sdk/clock';
import { gicDriver, Kernel, type Driver, type KernelOptions } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { releaseHogs } from '@sdk/gpio';
import { disableUnusedRegulators, fixedRegulatorDriver, gpioRegulatorDriver } from '@sdk/regulator';
import { Simulator, type SharedRam } from '@sdk/sim';
import { Binding } from './binding.js';
import { BoardCarrier, isPlainSwitch } from './carrier.js';
import { startRoles, wireSenseLines } from './roles.js';
import type { BoardDescription, Declined, Run } from './run.js';
import type { Schematic } from './schematic.js';

/** Long enough for every link to train and every device to enumerate. It is virtual, so it costs nothing. */
export const SETTLING_US = 2_000_000;

const GENERIC_DRIVERS = [gicDriver, fixedClockDriver, fixedRegulatorDriver, gpioRegulatorDriver];

/** What the real board has, and what to watch the run with. */
export interface RunOptions extends Pick<KernelOptions, 'probeOrder' | 'onStep' | 'onProbe' | 'onRegisterAccess'> {
  readonly schematic?: Schematic;
  /** The driver of a node whose part is known to differ from the tree, such as one that is not fitted. */
  readonly overrideDriver?: (node: DtNode, run: Run) => Driver | undefined;
  /** Called before anything is built on the simulator, for observers that must see everything. */
  readonly onSimulator?: (sim: Simulator) => void;
  readonly sharedRam?: SharedRam;
}

/** A board that is built, and has not been switched on. */
export interface Assembly {
  readonly run: Run;
  /** Probes until nothing changes, and lets the buses settle. */
  readonly powerOn: () => void;
}

/** Builds the silicon, what is around it, and a kernel with a device for each node. */
export function assemble(board: BoardDescription, options: RunOptions = {}): Assembly {
  const { schematic, overrideDriver, onSimulator, sharedRam, ...kernelOptions } = options;
  const { tree, enabledNodes, chip, chipMap, plugins, vendorKernel } = board;
  const subsystems = chip?.subsystems ?? [];

  const sim = new Simulator({ memoryBase: chip?.memoryBase, sharedRam });
  onSimulator?.(sim);
  for (const block of chipMap.blocks) sim.addBlock(block);
  const carrier = new BoardCarrier(sim, chipMap, schematic, board.firmware);
  for (const attachCarrier of subsystems.map((subsystem) => subsystem.build(sim))) attachCarrier?.(carrier);

  const replacers = plugins.filter((plugin) => plugin.replaceDriver !== undefined);
  const kernel: Kernel = new Kernel(sim, {
    ...kernelOptions,
    drivers: [...subsystems, ...plugins].flatMap(({ drivers = [] }) => drivers).concat(GENERIC_DRIVERS),
    beforeProbe: subsystems.flatMap(({ beforeProbe }) => beforeProbe ?? []),
    ignoresProperty: (node, property) =>
      !!(vendorKernel?.ignores?.(node) || vendorKernel?.ignoresProperty?.(node, property)),
    ramBase: chip && BigInt(sim.memory.base),
    skipsNonDevices: vendorKernel !== undefined,
    chooseDriver(device, matched) {
      const { node, spec } = device;
      if (spec.driver) return matched;
      const driver = node ? (overrideDriver?.(node, run) ?? binding.driverFor(node, matched)) : matched;
      return driver && replacers.reduce((given, plugin) => plugin.replaceDriver?.(device, given, run) ?? given, driver);
    },
  });
  if (vendorKernel?.releasesHogs) releaseHogs(kernel);
  const consumers = [...enabledNodes].filter((node) => {
    const { links, malformed } = kernel.topology.referencesOf(node);
    return links.length > 0 || malformed.length > 0;
  });
  const declined = new Map<DtNode, Declined>();
  const run: Run = { ...board, consumers, schematic, sim, carrier, kernel, declined };
  const binding = new Binding(run, declined);

  // A rail is otherwise built only if a model is wired to it.
  if (onSimulator) for (const node of enabledNodes) if (isPlainSwitch(node)) carrier.outputOf(node);
  wireSenseLines(run);
  kernel.addTree(tree, (node) => !vendorKernel?.ignores?.(node));
  for (const plugin of plugins) plugin.prepare?.(run);

  const powerOn = () => {
    do kernel.settle();
    while (binding.assumeBlockedDevices());
    startRoles(run);
    disableUnusedRegulators(kernel);
    kernel.run(SETTLING_US);
  };
  return { run, powerOn };
}
