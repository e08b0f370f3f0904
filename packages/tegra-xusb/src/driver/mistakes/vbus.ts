import { treeEdit, type Finding, type Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enableLineOf, nodeWithSupply } from '@sdk/regulator';
import { servesXusb, startsAsHost, type Port, type Present } from '../../binding/layout.js';
import { misplacedSupplies, railAt, suppliesNaming, VBUS } from '../../binding/vbus.js';
import type { Usage } from '../usage.js';
import { phandleTo } from './helpers.js';
import { hasEhciGadget } from './ehci.js';
import { isMeantToHost } from './roles.js';

const nameOf = (rail: DtNode) => rail.string('regulator-name') ?? rail.name;

function misplaced(port: Present<Port>, at: Site, rail: DtNode): Finding {
  const wanted = { node: port.node, property: VBUS };
  // Stock boards repeat the supply on SuperSpeed ports, so beside one of those it is the missing one that is wrong.
  const isOnSibling = at.node.parent === port.node.parent && at.node !== port.node;
  return {
    id: 'xusb-vbus-misplaced',
    severity: 'error',
    message: `${port.name} has no ${VBUS}, and nothing reads ${at.property} on ${at.node.name}, so ${nameOf(rail)} stays off`,
    at: isOnSibling ? wanted : at,
    related: [isOnSibling ? { at, message: 'nothing reads this' } : { at: wanted, message: 'Linux looks for it here' }],
    affects: [port.node],
    fix: `put ${VBUS} = ${phandleTo(rail)} on ports/${port.name}`,
    candidates: [
      [treeEdit.set(port.node, VBUS, [rail]), ...(isOnSibling ? [] : [treeEdit.delete(at.node, at.property ?? VBUS)])],
    ],
  };
}

/** A switched 5 V rail that no node names but those in `unread`. Even one that is disabled accounts for it. */
function isIdleSwitch(rail: DtNode, unread: readonly DtNode[] = []): boolean {
  const isSwitch = rail.u32('regulator-max-microvolt') === 5_000_000 && enableLineOf(rail) !== undefined;
  if (!isSwitch || !rail.enabled || rail.has('regulator-always-on')) return false;
  return ![...rail.tree.nodes()].some((node) => !unread.includes(node) && suppliesNaming(node, rail).length > 0);
}

function unnamed(port: Present<Port>, rail: DtNode): Finding {
  return {
    id: 'xusb-vbus-missing',
    severity: 'warning',
    message: `${port.name} has no ${VBUS}, and nothing switches ${nameOf(rail)} on`,
    at: { node: port.node, property: VBUS },
    related: [{ at: { node: rail }, message: 'no node uses this regulator' }],
    affects: [port.node],
    fix: `if it powers this connector, put ${VBUS} = ${phandleTo(rail)} on ports/${port.name}`,
  };
}

const hostPortsOf = (usage: Usage) =>
  usage
    .enabledPorts('usb2')
    .filter((port) => servesXusb(port.lane) && (startsAsHost(port) || isMeantToHost(usage, port)));

/** A host port with no supply is usually hard-wired. It is not where the tree has a switch for it that stays off. */
export function* auditVbus(usage: Usage): Iterable<Finding> {
  const hosts = hostPortsOf(usage);
  const strays = misplacedSupplies({ layout: usage, host: usage.host?.node }, hosts);
  for (const [port, { at, rail }] of strays) yield misplaced(port, at, rail);

  const blamed = new Set([...strays.values()].map(({ rail }) => rail));
  const isOurs = ({ lane }: Port) => servesXusb(lane) && !hasEhciGadget(usage, lane);
  const port = hosts.find((each) => !strays.has(each) && !nodeWithSupply(each.node, 'vbus') && isOurs(each));
  if (!port) return;
  const rails = usage.node.tree.nodesByProperty().get('regulator-max-microvolt') ?? [];
  const idle = rails.filter((node) => !blamed.has(node) && isIdleSwitch(node));
  // The switch may as well be that of a port which is not the host controller's, and has no use for it.
  const others = usage.enabledPorts('usb2').filter((each) => !nodeWithSupply(each.node, 'vbus') && !isOurs(each));
  if (idle.length <= others.length) return;
  const rail = idle.find((node) => /usb|vbus/i.test(nameOf(node))) ?? idle[0];
  if (rail) yield unnamed(port, rail);
}

const lineOf = (rail: DtNode) => {
  const line = enableLineOf(rail);
  return line && rail.cells(line.property)?.slice(0, 2).join();
};

/** Regulators on one enable line come on together. */
function sharesItsLine(rail: DtNode): boolean {
  const line = lineOf(rail);
  return rail.tree.nodes().some((other) => other !== rail && other.enabled && lineOf(other) === line);
}

/** A switch that only SuperSpeed ports name. Which rail the connector is on is known only from the schematic. */
export function* auditSuperSpeedVbus(usage: Usage): Iterable<Finding> {
  // Until the pad controller is up, no rail comes on, and the companion's may be the mistake.
  if (usage.kernel.topology.ownerOf(usage.node)?.status !== 'bound') return;
  const naming = usage.enabledPorts('usb3').filter(({ node }) => node.has(VBUS));
  const unread = naming.map(({ node }) => node);
  const seen = new Set<DtNode>();
  for (const port of naming) {
    const rail = railAt(port.node, VBUS);
    const companion = usage.companionOf(port);
    const holder = companion?.node && nodeWithSupply(companion.node, 'vbus');
    const own = holder && railAt(holder, VBUS);
    if (!rail || !own || own === rail || seen.has(rail) || !isIdleSwitch(rail, unread)) continue;
    if (!hostPortsOf(usage).some((host) => host === companion) || sharesItsLine(rail)) continue;
    seen.add(rail);
    const outcome = rail.has('regulator-boot-on') ? 'is switched off about 30 seconds after boot' : 'stays off';
    yield {
      id: 'xusb-vbus-misplaced',
      severity: 'warning',
      message: `nothing reads ${VBUS} on ${port.name}, and ${companion.name} names ${nameOf(own)}, so ${nameOf(rail)} ${outcome}`,
      at: { node: port.node, property: VBUS },
      related: [{ at: { node: holder, property: VBUS }, message: 'Linux switches on only this supply' }],
      affects: [companion.node],
      fix: `if it powers this connector, set ${VBUS} = ${phandleTo(rail)} on ports/${companion.name}; if it powers something else, such as a hub, give it regulator-always-on`,
    };
  }
}
