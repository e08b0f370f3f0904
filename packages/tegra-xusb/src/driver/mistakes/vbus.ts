import type { Finding, Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enableLineOf, nodeWithSupply } from '@sdk/regulator';
import { isWithin, startsAsHost, type Port, type Present } from '../../binding/layout.js';
import type { Usage } from '../usage.js';
import { referenceTo, slipFor } from './blame.js';
import { isMeantToHost } from './roles.js';

const VBUS = 'vbus-supply';

const railAt = (node: DtNode, property: string) => node.tree.byPhandle(node.u32(property) ?? 0);
const suppliesNaming = (node: DtNode, rail: DtNode) =>
  node.properties.filter(({ name }) => name.endsWith('-supply') && railAt(node, name) === rail);
const nameOf = (rail: DtNode) => rail.string('regulator-name') ?? rail.name;
const supplyOf = (port: DtNode) => railAt(nodeWithSupply(port, 'vbus') ?? port, VBUS);

/** The places where people put a port's supply, and no driver looks for it. The nearest come first. */
function* unreadSupplies(usage: Usage, port: Present<Port>): Iterable<Required<Omit<Site, 'cell'>>> {
  const slip = slipFor(port.node, VBUS);
  if (slip) yield { node: port.node, property: slip };
  const { lane } = port;
  const shared = [usage.host?.node, lane.pad.node, port.node.parent, usage.node];
  const companions = usage.superSpeedPortsOf(port).flatMap((other) => [other.node, other.lane.node]);
  for (const node of [lane.node, ...shared, ...companions]) {
    // The first binding of Tegra124 numbered them on the pad controller.
    for (const property of [VBUS, `vbus-${port.index}-supply`]) if (node?.has(property)) yield { node, property };
  }
}

/** Whether a driver, or a rail that it feeds, may have the rail on for reasons of its own. */
function hasUser(usage: Usage, rail: DtNode): boolean {
  if (usage.enabledPorts('usb2').some((port) => startsAsHost(port) && supplyOf(port.node) === rail)) return true;
  for (const node of rail.tree.nodes()) {
    if (!node.enabled) continue;
    const isOurs = node === usage.host?.node || isWithin(node, usage.node);
    if (suppliesNaming(node, rail).some(({ name }) => !isOurs || name === 'phy-supply')) return true;
  }
  return false;
}

function staysOff(usage: Usage, rail: DtNode, seen: readonly DtNode[] = []): boolean {
  if (rail.has('regulator-always-on') || seen.includes(rail)) return false;
  if (seen.length === 0 && hasUser(usage, rail)) return false;
  if (!rail.compatible.includes('regulator-fixed') || enableLineOf(rail)) return true;
  const input = railAt(rail, 'vin-supply');
  return input !== undefined && staysOff(usage, input, [...seen, rail]);
}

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
    fix: `put ${VBUS} = ${referenceTo(rail)} on ports/${port.name}`,
  };
}

/** A switched 5 V rail that no node names. Even one that is disabled accounts for it. */
function isIdleSwitch(rail: DtNode): boolean {
  const isSwitch = rail.u32('regulator-max-microvolt') === 5_000_000 && enableLineOf(rail) !== undefined;
  if (!isSwitch || !rail.enabled || rail.has('regulator-always-on')) return false;
  return ![...rail.tree.nodes()].some((node) => suppliesNaming(node, rail).length > 0);
}

function unnamed(port: Present<Port>, rail: DtNode): Finding {
  return {
    id: 'xusb-vbus-missing',
    severity: 'warning',
    message: `${port.name} has no ${VBUS}, and nothing switches ${nameOf(rail)} on`,
    at: { node: port.node, property: VBUS },
    related: [{ at: { node: rail }, message: 'no node uses this regulator' }],
    affects: [port.node],
    fix: `if it powers this connector, put ${VBUS} = ${referenceTo(rail)} on ports/${port.name}`,
  };
}

/** A host port with no supply is usually hard-wired. It is not where the tree has a switch for it that stays off. */
export function* auditVbus(usage: Usage): Iterable<Finding> {
  const unsupplied = usage
    .enabledPorts('usb2')
    .filter((port) => (startsAsHost(port) || isMeantToHost(usage, port)) && !nodeWithSupply(port.node, 'vbus'));
  const blamed = new Set<DtNode>();
  const unexplained = new Set(unsupplied);

  for (const port of unsupplied) {
    for (const at of unreadSupplies(usage, port)) {
      const rail = railAt(at.node, at.property);
      if (!rail || blamed.has(rail) || !staysOff(usage, rail)) continue;
      blamed.add(rail);
      unexplained.delete(port);
      yield misplaced(port, at, rail);
      break;
    }
  }

  const [port] = unexplained;
  if (!port) return;
  const idle = [...usage.node.tree.nodes()].filter((node) => !blamed.has(node) && isIdleSwitch(node));
  const rail = idle.find((node) => /usb|vbus/i.test(nameOf(node))) ?? idle[0];
  if (rail) yield unnamed(port, rail);
}
