import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { pciSlots, PciSwitch, stockNvmeDisk, type PciSlot } from '@sdk/pci/model';
import { declaredEnableOf, isAssumed, ownedNodes, type Run, type WiredPower } from '@sdk/run';
import type { Signal, Simulator } from '@sdk/sim';
import { XhciCard } from '@sdk/xhci/model';
import { notEnabled, unchecked } from './parts.js';
import { powerNeverOn } from './rails.js';
import type { WiredSlot, Wiring } from './resolve.js';
import { watchPower, type Check } from './watch.js';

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
    const { port, path, lanes } = entry;
    const stated = wiring.file.placeOf(path);
    const title = entry.name ?? `the slot of ${port.name}`;
    const fail = (message: string) => wiring.file.errorFor([{ path: [...path, 'port'], message }]);

    const disabled = kernel.topology.disabledAncestorOf(port);
    if (disabled) return [() => [notEnabled(disabled, `the board has ${title} (${stated})`)]];
    const controller = kernel.topology.ownerOf(port);
    if (isAssumed(controller)) return [() => [unchecked(port, `${title} (${stated})`)]];

    const [slot, another] = pciSlots(sim).filter(
      (each) => each.node === port || carrier.nodeOf(each.controller) === port,
    );
    if (!slot || !controller?.node) throw fail(`${port.path} is not a PCIe root port`);
    if (another) throw fail(`${port.name} has several root ports, so name one of them, such as ${slot.node?.path}`);
    if (taken.has(slot)) throw fail(`${port.name} has another slot already`);
    taken.add(slot);

    const host = controller.node;
    const declaredRails = slot.wiring.power ?? [];
    const power = entry.power?.map((each) => ({ each, rail: carrier.powerOf(each) }));
    slot.rewire({ power: power?.map(({ rail }) => rail), lanes });
    const card = CARDS[entry.card ?? 'nvme'](sim);
    if (card) slot.plug(card);

    const checks = (power ?? []).map(({ each, rail }) =>
      watchPower(run, host, rail, () => {
        const others = declaredRails.filter((declared) => !power?.some((other) => other.rail === declared));
        const declared = counterpartOf(run, each, others, rail);
        const property = kernel.topology.linksOf(host).find(({ provider }) => provider === declared)?.property;
        const at = { node: host, property: property ?? 'vpcie3v3-supply' };
        return powerNeverOn(run, each, { what: `the power of ${title}`, stated, at, declared, controller: host });
      }),
    );
    return [() => (lanes ? wrongLanes(run, host, slot.node ?? host, lanes, `${title} (${stated})`) : []), ...checks];
  });
}

/** Of the tree's supplies for a slot, the one that was meant to be this. */
function counterpartOf(
  { carrier }: Run,
  power: WiredPower,
  unmatched: readonly Signal[],
  rail: Signal,
): DtNode | undefined {
  const regulators = unmatched.flatMap((each) => carrier.regulatorOf(each) ?? []);
  if (power === 'always-on' || 'rail' in power) return regulators[0] ?? carrier.regulatorOf(rail);
  const isOnThisLine = (node: DtNode) =>
    declaredEnableOf(node)?.controller === power.controller && declaredEnableOf(node)?.id === power.id;
  return regulators.find(isOnThisLine) ?? regulators.find((node) => declaredEnableOf(node));
}

function wrongLanes({ kernel }: Run, host: DtNode, node: DtNode, wired: readonly DtNode[], title: string): Finding[] {
  const physOf = (holder: DtNode) => kernel.topology.linksOf(holder).filter(({ kind }) => kind === 'phy');
  const listed = physOf(node);
  // A lane is powered whichever of the controller's ports lists it.
  const powered = ownedNodes(host).flatMap((holder) => (holder.enabled ? physOf(holder) : []));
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
      candidates: [[treeEdit.set(node, 'phys', ...wired.map((each) => [each]))]],
    },
  ];
}
