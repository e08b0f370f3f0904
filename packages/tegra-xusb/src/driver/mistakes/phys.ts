// The controllers' phys and phy-names, checked against the ports. Linux silently carries on without any PHY.
import { listOf, siteOf, treeEdit, type Finding } from '@sdk/core';
import { hasLane, modeOf, servesXusb, startsAsHost, switchesRole } from '../../binding/layout.js';
import type { Lane, Port, Present } from '../../binding/layout.js';
import type { Controller, Usage } from '../usage.js';
import { disagreement, phandleTo, statusOf } from './helpers.js';
import { isMeantToHost } from './roles.js';

/** Whether an earlier finding is about this port or its lane. */
export type IsExplained = (port: Port) => boolean;

/** No driver asks for a ULPI lane, which needs no power. */
const NAMED_KINDS = ['usb2', 'usb3', 'hsic'];

const namesOf = (ports: readonly Port[]) => listOf(ports.map(({ name }) => name));

function missingLanes(usage: Usage, controller: Controller, ports: Present<Port>[], isCertain: boolean): Finding[] {
  const { node } = controller;
  if (ports.length === 0) return [];
  const severity = isCertain ? 'error' : 'warning';
  const related = ports.map((port) =>
    modeOf(port) === 'peripheral'
      ? { at: { node: port.node, property: 'mode' }, message: `${port.name} is a peripheral port` }
      : { at: statusOf(port.node), message: `the port ${port.name} is enabled` },
  );
  const [are, them] = ports.length === 1 ? ['is', 'it'] : ['are', 'them'];
  if (!controller.enabled) {
    const message = `${namesOf(ports)} ${are} enabled, but ${node.name}, which would drive ${them}, is disabled`;
    const fix = `set status = "okay" on ${node.name}, or disable ${namesOf(ports)}`;
    const candidates = [[treeEdit.enable(node)]];
    return [
      { id: 'xusb-controller-disabled', severity: 'warning', message, at: statusOf(node), related, fix, candidates },
    ];
  }

  const references = ports.flatMap(({ lane }) => (lane.node ? [phandleTo(lane.node)] : [])).join(', ');
  const unnamed = ports.filter(({ name }) => !node.strings('phy-names')?.includes(name));
  const names = unnamed.map(({ name }) => `"${name}"`).join(', ');
  // The other controller powers a lane that it lists, for its own role.
  const outcome = ports.some(({ lane }) => usage.usersOf(lane).length > 0)
    ? `the ${controller === usage.host ? 'host' : 'device'} role does not work on ${them}`
    : `nothing powers ${them}`;
  return [
    {
      id: 'xusb-lane-not-in-phys',
      severity,
      message: `${namesOf(ports)} ${are} enabled, but not in the phys of ${node.name}, so ${outcome}`,
      ...disagreement({ at: { node, property: 'phys' }, message: `${node.name} lists its lanes here` }, ...related),
      affects: [node],
      fix: names
        ? `add ${references} to the phys of ${node.name}, and ${names} to phy-names`
        : `put ${references} in the phys of ${node.name}, in the order of phy-names`,
      candidates: unnamed.length === ports.length ? [ports.flatMap((port) => listing(node, port))] : [],
    },
  ];
}

export const listing = (controller: Controller['node'], { name, lane }: Port) =>
  lane.node ? [treeEdit.append(controller, 'phys', [lane.node]), treeEdit.append(controller, 'phy-names', name)] : [];

function* auditNaming(usage: Usage, controller: Controller): Iterable<Finding> {
  const { node, variant } = controller;
  // An entry goes by the name of its port, which is not that of a lane behind a mux.
  const nameFor = (lane: Lane) => usage.portOn(lane)?.name ?? lane.name;
  const kindOf = (lane: Lane) => usage.portOn(lane)?.kind ?? '';
  const entries = controller.entries.filter(
    ({ lane }) => lane && servesXusb(lane) && NAMED_KINDS.includes(kindOf(lane)),
  );
  const names = node.strings('phy-names') ?? [];
  const isHost = controller === usage.host;
  // The device controller finds its SuperSpeed lane under any name that it asks for.
  const misleading = entries.filter(
    ({ lane, name }) =>
      lane?.enabled && name !== nameFor(lane) && (isHost || !name?.startsWith('usb3') || kindOf(lane) === 'usb2'),
  );
  const lost = entries.filter(
    ({ lane }) => lane?.enabled && !entries.some((other) => other.lane === lane && other.isFetched),
  );
  const [entry] = [...lost, ...misleading];
  if (!entry?.lane) return;

  const { lane, name } = entry;
  let message = `phy-names calls the lane ${lane.name} "${name}", so the driver takes it for another port's`;
  const tooFew = `phy-names has ${names.length} names for ${controller.entries.length} phys`;
  if (name === undefined) message = `${tooFew}, so the entry for the lane ${lane.name} has none`;
  if (lost.length > 0) {
    let why = `the driver never asks for "${name}"`;
    if (name === undefined) why = tooFew;
    else if (variant.phyNames.includes(name)) why = `"${name}" is in phy-names twice, and only the first counts`;
    message = `${node.name} never powers the lane ${lane.name}: ${why}`;
  }
  yield {
    id: 'xusb-phy-names',
    // The host powers every lane that it finds under any name; the device controller looks for a role switch behind it.
    severity: lost.length > 0 || (!isHost && !name?.startsWith(kindOf(lane))) ? 'error' : 'warning',
    message,
    at: { node, property: 'phy-names' },
    related: [{ at: siteOf(node, entry), message: `this is the lane ${lane.name}` }],
    affects: [node],
    fix: `set phy-names = ${controller.entries.map((each) => `"${each.lane ? nameFor(each.lane) : (each.name ?? '…')}"`).join(', ')}`,
    candidates: [
      [
        treeEdit.set(
          node,
          'phy-names',
          ...controller.entries.map((each) => (each.lane ? nameFor(each.lane) : (each.name ?? ''))),
        ),
      ],
    ],
  };
}

export function* auditHostPhys(usage: Usage, isExplained: IsExplained): Iterable<Finding> {
  const { host } = usage;
  if (!host?.isReadable) return;
  const wanted = (wants: (usb2: Present<Port>) => boolean) =>
    usage
      .enabledPorts('usb2')
      .filter(wants)
      .flatMap((port) => [port, ...usage.superSpeedPortsOf(port)])
      .filter((port) => hasLane(port) && servesXusb(port.lane) && !host.entryFor(port.lane));

  const certain = wanted(startsAsHost);
  const all = host.enabled ? wanted((port) => startsAsHost(port) || isMeantToHost(usage, port)) : certain;
  const missing = all.filter((port) => !isExplained(port));
  yield* missingLanes(
    usage,
    host,
    missing,
    missing.some((port) => certain.includes(port)),
  );
  if (host.enabled && all.length === 0) yield* auditNaming(usage, host);
}

export function* auditGadgetPhys(usage: Usage, isExplained: IsExplained): Iterable<Finding> {
  const { xudc } = usage;
  if (!xudc?.isReadable) return;
  const { node } = xudc;
  const dualRole = usage.enabledPorts('usb2').filter((port) => switchesRole(port) && servesXusb(port.lane));
  const listed = usage.ports.filter((port) => xudc.entryFor(port.lane));
  const usb2 = listed.filter(({ kind }) => kind === 'usb2');

  if (xudc.enabled && !usb2.some(({ lane }) => lane.enabled)) {
    const [port] = dualRole;
    if (usb2.some(isExplained)) return;
    yield {
      id: 'xusb-device-without-phy',
      severity: 'error',
      message: `${node.name} is enabled, but has no enabled USB 2 lane in phys, so it can never connect`,
      at: { node, property: 'phys' },
      related: [...usb2, ...dualRole].flatMap(({ lane, name }) =>
        lane.node
          ? [{ at: statusOf(lane.node), message: `the lane ${name} is ${lane.enabled ? 'free' : 'disabled'}` }]
          : [],
      ),
      affects: [node],
      fix: port?.lane.node
        ? `add ${phandleTo(port.lane.node)} to phys and "${port.name}" to phy-names, or disable ${node.name}`
        : `disable ${node.name}, or give it the lane of a port with mode = "otg"`,
      candidates: dualRole.map((each) => listing(node, each)),
    };
    return;
  }

  const missing = dualRole.filter((port) => modeOf(port) === 'peripheral' && !listed.includes(port));
  yield* missingLanes(
    usage,
    xudc,
    missing.filter((port) => !isExplained(port)),
    true,
  );
  if (!xudc.enabled) return;
  if (!usb2.some(isExplained)) yield* auditNaming(usage, xudc);

  for (const port of listed) {
    const entry = xudc.entryFor(port.lane);
    const [own] = usb2;
    if (port.kind !== 'usb3' || !port.lane.enabled || !port.node || !entry || !own?.node) continue;
    if (port.enabled && usb2.some((each) => usage.companionOf(port) === each)) continue;
    const right = usage.superSpeedPortsOf(own)[0]?.lane.node;
    const pairing = port.enabled ? { node: port.node, property: 'nvidia,usb2-companion' } : statusOf(port.node);
    const { at, related = [] } = disagreement(
      { at: siteOf(node, entry), message: `${node.name} lists the lane ${port.lane.name}` },
      { at: pairing, message: `${port.name} is ${port.enabled ? 'paired with another port' : 'disabled'}` },
    );
    yield {
      id: 'xusb-device-lane-unpaired',
      severity: 'warning',
      message: `${node.name} lists ${port.name}, which is not paired with ${own.name}, so it connects at USB 2 speed at best`,
      at,
      related: [...related, { at: { node: own.node }, message: `${own.name} is the port that it uses` }],
      fix: right
        ? `list ${phandleTo(right)} in its place`
        : `enable ${port.name} with nvidia,usb2-companion = <${own.index}>, or take its lane out of phys and phy-names`,
      candidates: right && [[treeEdit.replaceCells(node, 'phys', entry.cell, [right])]],
    };
  }
}

/** Linux drops a disabled lane from `phys`. If its port is still enabled, the pad controller has failed because of that. */
export function* auditDisabledLanes(usage: Usage): Iterable<Finding> {
  for (const lane of usage.lanes) {
    const port = usage.portOn(lane);
    if (!port || (port.enabled && port.lane === lane) || !lane.node || lane.enabled || !lane.pad.enabled) continue;
    const [first, ...others] = usage.usersOf(lane).flatMap((user) => {
      const entry = user.entryFor(lane);
      return entry ? [{ at: siteOf(user.node, entry), message: `${user.node.name} lists it` }] : [];
    });
    if (!first) continue;
    yield {
      id: 'xusb-phy-disabled',
      severity: 'warning',
      message: `the lane ${lane.name} is in the phys of ${first.at.node.name}, but is disabled, so Linux goes on without it`,
      ...disagreement(first, ...others, { at: statusOf(lane.node), message: 'the lane is disabled' }),
      fix: `enable the lane and ports/${port.name}, or take the lane out of phys and phy-names`,
      candidates: [[lane.node, port.node ?? lane.node].map(treeEdit.enable)],
    };
  }
}
