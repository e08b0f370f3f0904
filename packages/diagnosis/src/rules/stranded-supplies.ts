import { listOf, referenceTo, treeEdit, type Finding, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enableLineOf, nodeWithSupply } from '@sdk/regulator';
import { enabledWith, isAssumed, isOfBase, nearestOf, SUPPLY_USERS, type Outlet, type Rule, type Run } from '@sdk/run';
import { idlePortRails } from './idle-port-rails.js';

const nameOf = (rail: DtNode) => rail.string('regulator-name') ?? rail.name;

/** Supplies that a simulated driver asks for in vain, while the rail for them is named elsewhere, or nowhere. */
function* check(run: Run): Iterable<Finding> {
  const running = [...run.kernel.devices].flatMap((device) =>
    device.node && device.status === 'bound' && !isAssumed(device) ? device.node : [],
  );
  yield* onAnotherBlock(running, run);
  for (const outlet of run.parts.stating('outlets').flatMap(({ outlets = [] }) => outlets))
    yield* unswitched(outlet, running, run);
  const idle = [...idlePortRails(run)];
  yield* idle.map(({ finding }) => finding);
  for (const node of running)
    if (isOnlyOnAtBoot(node, run) && !idle.some(({ rail }) => rail === node)) yield switchedOffLater(node);
}

/** A module's file has rails that a board may not need. */
const isOnlyOnAtBoot = (rail: DtNode, { kernel }: Run) =>
  rail.has('regulator-boot-on') &&
  !rail.has('regulator-always-on') &&
  enableLineOf(rail) &&
  !kernel.service(SUPPLY_USERS).has(rail) &&
  !isOfBase({ node: rail });

function switchedOffLater(rail: DtNode): Finding {
  return {
    id: 'supply-switched-off',
    severity: 'note',
    message: `${nameOf(rail)} is on at boot, but no node uses it, so Linux switches it off about 30 seconds later`,
    at: { node: rail, property: 'regulator-boot-on' },
    affects: [rail],
    fix: 'add regulator-always-on, or name it as the supply of what it powers',
  };
}

function misplaced(node: DtNode, holder: DtNode, property: string, rail: DtNode): Finding {
  return {
    id: 'supply-misplaced',
    severity: 'warning',
    message: `Linux reads ${property} on ${node.name}, not on ${holder.name}, so this does not keep ${nameOf(rail)} on`,
    at: { node: holder, property },
    related: [{ at: { node, property }, message: 'Linux looks for it here' }],
    affects: [node],
    fix: `move ${property} = <${referenceTo(rail)}> to ${node.name}`,
    candidates: [[treeEdit.set(node, property, [rail]), treeEdit.delete(holder, property)]],
  };
}

function* onAnotherBlock(running: readonly DtNode[], { chipMap, tree }: Run): Iterable<Finding> {
  for (const node of running) {
    for (const supply of Object.keys(chipMap.blockOf(node)?.supplies ?? {})) {
      const property = `${supply}-supply`;
      const holder = running.find((other) => {
        const block = other.has(property) ? chipMap.blockOf(other) : undefined;
        return block && block.supplies?.[supply] === undefined;
      });
      const rail = holder && !nodeWithSupply(node, supply) && tree.byPhandle(holder.u32(property) ?? 0);
      if (rail) yield misplaced(node, holder, property, rail);
    }
  }
}

function* unswitched(outlet: Outlet, running: readonly DtNode[], run: Run): Iterable<Finding> {
  const { tree, chipMap, kernel } = run;
  const property = `${outlet.supply}-supply`;
  const isOutlet = (node: DtNode) => run.parts.fact(node, 'outlets')?.includes(outlet);
  const refersTo = (node: DtNode, other: DtNode) =>
    kernel.topology.linksOf(node).some(({ provider }) => provider === other) ||
    (outlet.namedIn !== undefined && tree.byPhandle(node.u32(outlet.namedIn) ?? 0) === other);
  const isGadget = (node: DtNode) =>
    enabledWith(run, 'dr_mode').some(
      (each) => each.string('dr_mode') === 'peripheral' && (each === node || refersTo(each, node)),
    );
  // The driver of a USB controller takes a supply as well as that of its PHY does.
  const isSupplied = (node: DtNode) =>
    nodeWithSupply(node, outlet.supply) ?? running.find((each) => each.has(property) && refersTo(each, node));
  const bare = running.filter((node) => isOutlet(node) && !isSupplied(node));
  const lacking = bare.filter((node) => !isGadget(node));
  const [first, ...others] = lacking.map((node): Site => ({ node, property }));
  if (!first || (outlet.unless !== undefined && chipMap.nodeOf(outlet.unless)?.enabled)) return;

  const switches = running.filter(
    (rail) =>
      enableLineOf(rail) &&
      !rail.has('regulator-always-on') &&
      rail.u32('regulator-max-microvolt') === outlet.microvolts,
  );
  const idle: DtNode[] = [];
  for (const rail of switches) {
    // Even a disabled node accounts for a rail.
    const [holder, another] = kernel.service(SUPPLY_USERS).get(rail) ?? [];
    if (!holder && outlet.railName.test(nameOf(rail)) && !isInMisspeltSupply(rail, lacking)) idle.push(rail);
    if (!holder || another || isOutlet(holder) || !running.includes(holder)) continue;
    const node = lacking.find((each) => refersTo(each, holder));
    if (node && holder.u32(property) === rail.phandle) yield misplaced(node, holder, property, rail);
  }

  // A switch may as well be that of a device port, which has no use for it.
  if (idle.length <= bare.length - lacking.length) return;
  const at = nearestOf([first, ...others]);
  yield {
    id: 'supply-never-enabled',
    severity: 'warning',
    message: `nothing switches ${listOf(idle.map(nameOf))} on, and there is no ${property} on ${listOf(
      lacking.map(({ name }) => name),
      'or',
    )}`,
    at,
    related: idle.map((node) => ({ at: { node }, message: 'no node uses this regulator' })),
    affects: [at.node],
    fix: `name ${idle.map(referenceTo).join(' or ')} in the ${property} of the slot or connector that it powers`,
  };
}

/** A misspelt supply is reported as that. */
const isInMisspeltSupply = (rail: DtNode, nodes: readonly DtNode[]) =>
  nodes.some((node) => node.properties.some(({ name }) => /su?pp?l/.test(name) && node.u32(name) === rail.phandle));

export const strandedSupplies: Rule = {
  check,
  findings: {
    'supply-misplaced': {
      summary: 'A supply is written on a node whose driver does not read it',
      explanation:
        'The driver that needs it gets a dummy, or nothing, and Linux switches the unused regulator off. Every probe succeeds. Move the property to the node that the finding names.',
    },
    'supply-never-enabled': {
      summary: 'A slot or connector has no supply, and a switched rail for it has no user',
      explanation:
        'Linux keeps a regulator that nothing uses switched off, so the controller probes and nothing that is plugged in appears. Name the rail as the supply of what it powers.',
    },
    'supply-switched-off': {
      summary: 'A switched rail is on at boot, and nothing keeps it on',
      explanation:
        'regulator-boot-on lasts only until Linux switches unused regulators off, about 30 seconds after boot. It is a note, since the rail may feed nothing that is fitted. If it does, add regulator-always-on or name it as a supply.',
    },
  },
};
