import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { pciSlots, PciSwitch, stockNvmeDisk, type PciSlot } from '@sdk/pci/model';
import { describeSlot, isAssumed, isPciController, ownedNodes, type Run, type SlotDescription } from '@sdk/run';
import type { Simulator } from '@sdk/sim';
import { XhciCard } from '@sdk/xhci/model';
import { isSamePad } from './gpio-lines.js';
import { lineMismatches } from './lines.js';
import { notEnabled, unchecked } from './parts.js';
import { checkPower, signalOf } from './power.js';
import type { WiredSlot, Wiring } from './resolve.js';
import type { Check } from './watch.js';

const CARDS = {
  nvme: stockNvmeDisk,
  xhci: ({ time }: Simulator) => new XhciCard(time),
  switch: () => new PciSwitch([stockNvmeDisk(), stockNvmeDisk()]),
  none: () => undefined,
};

/** Gives each slot the lanes, power and card that the wiring file has for it. The others stay empty. */
export function rewirePci(run: Run, wiring: Wiring, wired: readonly WiredSlot[]): Check[] {
  const { sim, carrier, kernel } = run;
  const taken = new Set<PciSlot>();

  return wired.flatMap((entry): Check[] => {
    const { port, path, lanes, perst } = entry;
    const stated = wiring.file.placeOf(path);
    const title = entry.name ?? `the slot of ${port.name}`;
    const fail = (message: string) => wiring.file.errorFor([{ path: [...path, 'port'], message }]);

    const disabled = kernel.topology.disabledAncestorOf(port);
    if (disabled) return [() => [notEnabled(disabled, `the board has ${title} (${stated})`)]];
    const controller = kernel.topology.ownerOf(port);
    const declared = describeSlot(run, port);
    const host = declared.controller;
    const own = isAssumed(controller) ? [] : pciSlots(sim).filter((each) => carrier.nodeOf(each.controller) === host);
    const [slot, another] =
      own.length === 1 && own[0]?.node === host ? own : own.filter((each) => port === host || each.node === port);
    if (!slot && !isAssumed(controller) && (own.length > 0 || !isPciController(host)))
      throw fail(`${port.path} is not a PCIe root port`);
    if (another) throw fail(`${port.name} has several root ports, so name one of them, such as ${slot?.node?.path}`);
    if (slot && taken.has(slot)) throw fail(`${port.name} has another slot already`);

    if (slot) {
      taken.add(slot);
      fit(run, slot, entry, declared);
    }
    const placed = `${title} (${stated})`;
    const isUntried = !slot && entry.card !== undefined && entry.card !== 'none';
    return [
      () => (isUntried ? [unchecked(port, `the card in ${placed}`)] : []),
      () => (lanes ? wrongLanes(run, host, slot?.node ?? port, lanes, placed) : []),
      () => (perst ? lineMismatches(run, wiring, perst, declared.perst, { signal: 'perst', title, victim: host }) : []),
      ...checkPower(run, wiring, entry.supplies, declared.supplies, {
        what: `the power of ${title}`,
        controller: host,
      }),
    ];
  });
}

/** What the file and the tree agree on is left as the model has it, which knows how many lanes a PHY has. */
function fit(
  run: Run,
  slot: PciSlot,
  { power, supplies, lanes, perst, card }: WiredSlot,
  declared: SlotDescription,
): void {
  const listed = physOf(run, declared.controller).map(({ provider }) => provider);
  const isAsListed = lanes?.every((lane) => listed.includes(lane)) && listed.every((lane) => lanes.includes(lane));
  // A model takes PERST# to be active low, so it needs to hear of an inverter even where the tree has it right.
  const real =
    perst?.pins.find(
      (pin) => !declared.perst.found.some((line) => isSamePad(pin, line) && pin.activeLow === line.activeLow),
    ) ?? perst?.pins.find(({ controller, id }) => run.carrier.padOf(controller, id) === slot.wiring.perst?.pin);
  slot.rewire({
    power: power && supplies.map((supply) => signalOf(run, supply)),
    lanes: isAsListed && slot.wiring.lanes?.length !== lanes?.length ? undefined : lanes,
    perst: real && { pin: run.carrier.padOf(real.controller, real.id), activeLow: real.activeLow },
  });
  const fitted = CARDS[card ?? 'nvme'](run.sim);
  if (fitted) slot.plug(fitted);
}

const physOf = ({ kernel }: Run, node: DtNode) => kernel.topology.linksOf(node).filter(({ kind }) => kind === 'phy');

function wrongLanes(run: Run, host: DtNode, node: DtNode, wired: readonly DtNode[], title: string): Finding[] {
  const listed = physOf(run, node);
  // A lane is powered whichever of the controller's ports lists it.
  const powered = ownedNodes(host).flatMap((holder) => (holder.enabled ? physOf(run, holder) : []));
  const position = wired.findIndex((lane) => !powered.some(({ provider }) => provider === lane));
  const lane = wired[position];
  if (!lane || listed.length === 0) return [];
  return [
    {
      id: 'wiring-lanes',
      severity: position === 0 ? 'error' : 'warning',
      message: `lane ${position} of ${title} is ${lane.name}, which ${node.name} does not list, so the link is ${position === 0 ? 'dead' : 'narrower than it is wired'}`,
      at: { node, property: 'phys', cell: listed[position]?.cell },
      affects: [node],
      fix: `set phys = ${wired.map((each) => `<${referenceTo(each)}>`).join(', ')}, with a name for each in phy-names`,
      candidates: wired.some((each) => each.u32('#phy-cells'))
        ? []
        : [[treeEdit.set(node, 'phys', ...wired.map((each) => [each]))]],
    },
  ];
}
