// Switched rails that are meant for a USB connector or a PCIe slot, and that nothing turns on. On any chip.
import { listOf, referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enableLineOf } from '@sdk/regulator';
import {
  describeSlot,
  describeUsbPort,
  enabledWith,
  isBoardsOwn,
  keeperOf,
  liveConnectors,
  pciePortsOf,
  SUPPLY_USERS,
  suppliesNaming,
  usbControllersOf,
  type Declared,
  type DeclaredSupply,
  type Run,
} from '@sdk/run';

interface Port {
  readonly controller: DtNode;
  readonly supplies: Declared<DeclaredSupply>;
}

/** How to know such a rail, and the ports that could use it. */
interface Kind {
  readonly noun: string;
  readonly name: RegExp;
  readonly microvolts: readonly number[];
  portsOf(run: Run): Port[];
}

const KINDS: readonly Kind[] = [
  {
    noun: 'connector',
    name: /vbus|usb|otg|host/i,
    microvolts: [5_000_000],
    // A pad controller's ports have a binding, and checks, of their own.
    portsOf: (run) =>
      liveConnectors(run).some(({ connector }) => connector.node?.parent?.name === 'ports')
        ? []
        : usbControllersOf(run)
            .map((node) => describeUsbPort(run, node))
            .filter(({ role, restingRole }) => (restingRole ?? role) !== 'device'),
  },
  {
    noun: 'slot',
    name: /pcie|nvme|m[._]?2/i,
    microvolts: [3_300_000, 12_000_000],
    portsOf: (run) => pciePortsOf(run).map((node) => describeSlot(run, node)),
  },
];

const nameOf = (rail: DtNode) => rail.string('regulator-name') ?? rail.name;

function underUnreadName(rail: DtNode, { controller, supplies: { home } }: Port, { at }: DeclaredSupply): Finding {
  const isFree = home && !home.node.has(home.property);
  return {
    id: 'supply-misplaced',
    severity: 'warning',
    message: `the driver of ${at.node.name} does not read ${at.property}, so nothing switches ${nameOf(rail)} on`,
    at,
    related: [{ at: { node: rail }, message: 'no other node uses this regulator' }],
    affects: [controller],
    fix: `${isFree ? `name it in ${home.property} on ${referenceTo(home.node)} instead, or ` : ''}give it regulator-always-on`,
    candidates: [
      isFree
        ? [treeEdit.set(home.node, home.property, [rail]), treeEdit.delete(at.node, at.property)]
        : [treeEdit.set(rail, 'regulator-always-on')],
    ],
  };
}

function unused(rail: DtNode, ports: readonly Port[], { noun }: Kind): Finding | undefined {
  const homes = (some: readonly Port[]) => some.flatMap(({ supplies }) => supplies.home ?? []);
  const lost = homes(ports).find(({ node, property }) => !node.has(property) && node.deletionOf(property));
  const bare = ports.filter(({ supplies }) => !supplies.found.some(({ feeds }) => feeds === 'connector'));
  const wasOn = rail.deletionOf('regulator-always-on') !== undefined;
  if (!lost && !wasOn && (bare.length === 0 || !isBoardsOwn({ node: rail }))) return undefined;
  const places = wasOn ? [] : lost ? [lost] : homes(bare);
  const effect = rail.has('regulator-boot-on') ? 'keeps' : 'switches';
  const without =
    bare.length > 0
      ? `, and the tree gives no power to the ${noun} of ${listOf(
          bare.map(({ controller }) => controller.name),
          'or',
        )}`
      : '';
  const [first] = places;
  return {
    id: 'supply-never-enabled',
    severity: 'warning',
    message: `nothing ${effect} ${nameOf(rail)} on${wasOn ? '' : without}`,
    at: wasOn ? { node: rail, property: 'regulator-always-on' } : (lost ?? { node: rail }),
    related: lost && !wasOn ? [{ at: { node: rail }, message: 'no node uses this regulator' }] : [],
    affects: lost && !wasOn ? [lost.node] : [rail],
    fix: `name ${referenceTo(rail)} as the supply of the ${noun} that it powers${first ? `, as in ${first.property} on ${referenceTo(first.node)}` : ''}; or give it regulator-always-on`,
    candidates: [
      ...places
        .filter(({ node, property }) => !node.has(property))
        .map(({ node, property }) => [treeEdit.set(node, property, [rail])]),
      ...(lost && !wasOn ? [] : [[treeEdit.set(rail, 'regulator-always-on')]]),
    ],
  };
}

/** A wiring file that has the rail on a port says where it belongs, and a misspelt supply is reported as that. */
function isToldElsewhere({ schematic }: Run, rail: DtNode, ports: readonly Port[]): boolean {
  const entries = [...(schematic?.usb ?? []), ...(schematic?.pcie ?? [])];
  const isWired = entries.some(({ supplies = [] }) =>
    supplies.some(({ power }) => power !== 'always-on' && 'rail' in power && power.rail === rail),
  );
  const nodes = ports.flatMap(({ controller, supplies }) => [controller, supplies.home?.node ?? controller]);
  return (
    isWired ||
    nodes.some((node) =>
      node.properties.some(
        ({ name }) => /su?pp?l/.test(name) && !name.endsWith('-supply') && node.u32(name) === rail.phandle,
      ),
    )
  );
}

export function* idlePortRails(run: Run): Iterable<{ rail: DtNode; finding: Finding }> {
  if (run.vendorKernel) return;
  const known = new Map<Kind, Port[]>();
  for (const rail of [...enabledWith(run, 'gpio'), ...enabledWith(run, 'gpios')]) {
    if (rail.has('regulator-always-on') || !rail.has('regulator-name') || !enableLineOf(rail)) continue;
    const names = `${nameOf(rail)} ${rail.name} ${rail.labels.join(' ')}`;
    const voltage = rail.u32('regulator-max-microvolt');
    const kind = KINDS.find(
      ({ name, microvolts }) =>
        name.test(names) && (voltage === undefined ? /vbus/i.test(names) : microvolts.includes(voltage)),
    );
    if (!kind || keeperOf(run, rail)) continue;
    const users = [...(run.kernel.service(SUPPLY_USERS).get(rail) ?? [])];
    // Even a disabled node accounts for a rail, and a regulator below it is judged by itself.
    if (users.some((user) => !run.enabledNodes.has(user) || suppliesNaming(run, user, rail).includes('vin-supply')))
      continue;

    const ports =
      known.get(kind) ??
      kind
        .portsOf(run)
        .filter(({ controller, supplies }) => !run.parts.fact(supplies.home?.node ?? controller, 'outlets'));
    known.set(kind, ports);
    if (isToldElsewhere(run, rail, ports)) continue;
    const [stray] = ports.flatMap((port) =>
      port.supplies.unread.flatMap((each) => (each.rail === rail ? underUnreadName(rail, port, each) : [])),
    );
    const finding = stray ?? (users.length === 0 && ports.length > 0 ? unused(rail, ports, kind) : undefined);
    if (finding) yield { rail, finding };
  }
}
