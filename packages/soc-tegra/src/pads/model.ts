import type { Service } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { defaultPinsOf, enabledWith, type Run } from '@sdk/run';
import type { Simulator } from '@sdk/sim';
import { ChipPads, CHIPS_WITH_PADS, type Pad } from './chip-pads.js';
import { obstaclesTo } from './obstacles.js';
import { applyPinTable } from './pin-table.js';
import { Settings, type PadChanges, type PadSettings } from './settings.js';
import { usesOf, type PadUse } from './uses.js';

/** The pads of a board as they are once Linux has probed, and what uses them. */
export interface BoardPads {
  readonly settings: Settings;
  readonly uses: readonly PadUse[];
  /** Follows a write to a pad's register. `settings` stay as the sources have them. */
  readonly change: (pad: Pad, changes: PadChanges) => void;
}

const PADS: Service<{ pads?: BoardPads }, Simulator> = { name: 'tegra.pads', create: () => ({}) };

/** Undefined on a chip whose pads are not modelled. */
export const padsOn = (sim: Simulator): BoardPads | undefined => sim.service(PADS).pads;
export const padsOf = ({ sim }: Run): BoardPads | undefined => padsOn(sim);

const isPinController = ({ compatible }: DtNode) => compatible.some((name) => /^nvidia,tegra\d+-pinmux/.test(name));

/** A controller's own states come first, since it probes before its users. */
function applyPinStates(run: Run, settings: Settings): void {
  const { topology } = run.kernel;
  const users = enabledWith(run, 'pinctrl-0').filter((node) => topology.ownerOf(node)?.node === node);
  for (const node of [...users.filter(isPinController), ...users.filter((each) => !isPinController(each))]) {
    const applied = [defaultPinsOf(node)];
    // NVIDIA's trees park the spare pads in a state of their own, which is applied at boot as well.
    if (run.vendorKernel && isPinController(node))
      applied.push(`pinctrl-${node.strings('pinctrl-names')?.indexOf('unused')}`);
    for (const { property, provider: state } of topology.linksOf(node)) {
      const controller = applied.includes(property) ? topology.ownerOf(state)?.node : undefined;
      if (!controller?.enabled || !isPinController(controller)) continue;
      for (const child of state.children) {
        if (child.enabled || !run.vendorKernel) settings.apply(child, { selectsFunction: settings.pads.hasGpioSelect });
      }
    }
  }
}

/** A PERST# pad that is a working GPIO output has been given another job on purpose. */
export const isRepurposed = ({ through }: PadUse, { isGpio, tristate }: PadSettings): boolean =>
  'signal' in through && through.signal.startsWith('PERST#') && isGpio?.value === true && tristate?.value === false;

/** Sets the pads from the pin table and then the tree, and stops in the models each signal that its pad does not carry. */
export function preparePads(run: Run): void {
  const { chip, firmware, sim } = run;
  if (!chip || !CHIPS_WITH_PADS.includes(chip.name)) return;
  const settings = new Settings(new ChipPads(chip.name));
  if (firmware.pinTable) applyPinTable(firmware.pinTable, settings);
  applyPinStates(run, settings);
  const uses = usesOf(run, settings.pads);
  const written = new Map<Pad, PadChanges>();
  const change = (pad: Pad, changes: PadChanges) => {
    const all = { ...written.get(pad), ...changes };
    written.set(pad, all);
    for (const use of uses.filter((each) => each.pad === pad)) {
      const fields = Object.entries(all).map(([field, value]) => [field, { value, at: use.at }]);
      connect(run, use, { ...settings.of(pad), ...(Object.fromEntries(fields) as PadSettings) });
    }
  };
  sim.service(PADS).pads = { settings, uses, change };
  for (const use of uses) if (isBlocked(use, settings.of(use.pad))) connect(run, use, settings.of(use.pad));
}

const isBlocked = (use: PadUse, own: PadSettings) =>
  obstaclesTo(use.need, use.pad, own).length > 0 && !isRepurposed(use, own);

/** Opens or blocks one signal's way through its pad. */
function connect({ sim, carrier }: Run, use: PadUse, own: PadSettings): void {
  const { pad, need, through } = use;
  const blocked = isBlocked(use, own);
  if ('block' in through) return sim.block(through.block).cutOff(through.signal).set(blocked);
  const carries = (way: 'drives' | 'reads') =>
    !blocked || obstaclesTo({ gpioSelected: need.gpioSelected, [way]: true }, pad, own).length === 0;
  const bias = blocked && own.pull && own.pull.value !== 'none' ? own.pull.value === 'up' : undefined;
  carrier.padOf(through.controller, through.id).configure({ drives: carries('drives'), reads: carries('reads'), bias });
}
