import type { Finding, Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enableLineOf, nodeWithSupply } from '@sdk/regulator';
import { isWithin, startsAsHost, type Port, type Present } from '../../binding/layout.js';
import type { Usage } from '../usage.js';
import { referenceTo, slipFor } from './blame.js';

const VBUS = 'vbus-supply';

const railAt = (node: DtNode, property: string) => node.tree.byPhandle(node.u32(property) ?? 0);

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
  if (usage.enabledPorts('usb2').some((port) => startsAsHost(port) && railAt(port.node, VBUS) === rail)) return true;
  for (const node of rail.tree.nodes()) {
    if (!node.enabled) continue;
    const isOurs = node === usage.host?.node || isWithin(node, usage.node);
    for (const { name } of node.properties) {
      if (!name.endsWith('-supply') || railAt(node, name) !== rail) continue;
      if (!isOurs || name === 'phy-supply') return true;
    }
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

/** A host port with no supply is usually hard-wired. It is not where its switch is named in the wrong place. */
export function* auditVbus(usage: Usage): Iterable<Finding> {
  const reported = new Set<DtNode>();
  for (const port of usage.enabledPorts('usb2')) {
    if (!startsAsHost(port) || nodeWithSupply(port.node, 'vbus')) continue;
    for (const at of unreadSupplies(usage, port)) {
      const rail = railAt(at.node, at.property);
      if (!rail || reported.has(rail) || !staysOff(usage, rail)) continue;
      reported.add(rail);
      const name = rail.string('regulator-name') ?? rail.name;
      yield {
        id: 'xusb-vbus-misplaced',
        severity: 'error',
        message: `${port.name} has no ${VBUS}, and nothing reads ${at.property} on ${at.node.name}, so ${name} stays off`,
        // Beside a SuperSpeed port's, which stock boards repeat, it is the missing one that is the mistake.
        ...(at.node.parent === port.node.parent && at.node !== port.node
          ? { at: { node: port.node, property: VBUS }, related: [{ at, message: 'nothing reads this' }] }
          : { at, related: [{ at: { node: port.node, property: VBUS }, message: 'Linux looks for it here' }] }),
        affects: [port.node],
        fix: `put ${VBUS} = ${referenceTo(rail)} on ports/${port.name}`,
      };
      break;
    }
  }
}
