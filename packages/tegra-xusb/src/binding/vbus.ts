// Which rail is a connector's VBUS where the tree names it in the wrong place. The audit and the model must agree.
import { isWithin } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { enableLineOf, nodeWithSupply } from '@sdk/regulator';
import { startsAsHost, type Layout, type Port, type Present } from './layout.js';

const LOWEST_VBUS_MICROVOLTS = 4_400_000;

export const VBUS = 'vbus-supply';

export const railAt = (node: DtNode, property: string) => node.tree.byPhandle(node.u32(property) ?? 0);
export const suppliesNaming = (node: DtNode, rail: DtNode) =>
  node.properties.filter(({ name }) => name.endsWith('-supply') && railAt(node, name) === rail);
const supplyOf = (port: DtNode) => railAt(nodeWithSupply(port, 'vbus') ?? port, VBUS);

interface Board {
  readonly layout: Layout;
  /** The host controller's node. */
  readonly host: DtNode | undefined;
}

interface SupplySite {
  readonly node: DtNode;
  readonly property: string;
}

/** The places where people put a port's supply, and no driver looks for it. The nearest come first. */
function* unreadSupplies(board: Board, port: Present<Port>): Iterable<SupplySite> {
  const typo = closestName(
    VBUS,
    port.node.properties.map(({ name }) => name),
  );
  if (typo) yield { node: port.node, property: typo };
  const { lane } = port;
  const shared = [board.host, lane.pad.node, port.node.parent, board.layout.node];
  const companions = board.layout.superSpeedPortsOf(port).flatMap((other) => [other.node, other.lane.node]);
  for (const node of [lane.node, ...shared, ...companions]) {
    // The first binding of Tegra124 numbered them on the pad controller.
    for (const property of [VBUS, `vbus-${port.index}-supply`]) if (node?.has(property)) yield { node, property };
  }
}

/** Whether a driver, or a rail that it feeds, may have the rail on for reasons of its own. */
function hasUser(board: Board, rail: DtNode): boolean {
  if (board.layout.enabledPorts('usb2').some((port) => startsAsHost(port) && supplyOf(port.node) === rail)) return true;
  for (const node of rail.tree.nodes()) {
    if (!node.enabled) continue;
    const isOurs = node === board.host || isWithin(node, board.layout.node);
    if (suppliesNaming(node, rail).some(({ name }) => !isOurs || name === 'phy-supply')) return true;
  }
  return false;
}

function staysOff(board: Board, rail: DtNode, seen: readonly DtNode[] = []): boolean {
  if (rail.has('regulator-always-on') || seen.includes(rail)) return false;
  if (seen.length === 0 && hasUser(board, rail)) return false;
  if (!rail.compatible.includes('regulator-fixed') || enableLineOf(rail)) return true;
  const input = railAt(rail, 'vin-supply');
  return input !== undefined && staysOff(board, input, [...seen, rail]);
}

/** On a SuperSpeed port, stock boards also name the rail of an on-board hub, which is no VBUS. */
function feedsAHub({ layout }: Board, { node }: SupplySite, rail: DtNode): boolean {
  const isOnSuperSpeedPort = layout.enabledPorts('usb3').some((port) => port.node === node);
  return isOnSuperSpeedPort && (rail.u32('regulator-max-microvolt') ?? Infinity) < LOWEST_VBUS_MICROVOLTS;
}

/** For each of `ports` that has no supply of its own: the one that was meant for it, and that nothing switches on. */
export function misplacedSupplies(board: Board, ports: readonly Present<Port>[]) {
  const found = new Map<Present<Port>, { readonly at: SupplySite; readonly rail: DtNode }>();
  const taken = new Set<DtNode>();
  // A rail is meant for one port, and those that are host from the start take priority.
  for (const port of ports.toSorted((one, other) => Number(startsAsHost(other)) - Number(startsAsHost(one)))) {
    if (nodeWithSupply(port.node, 'vbus')) continue;
    for (const at of unreadSupplies(board, port)) {
      const rail = railAt(at.node, at.property);
      if (!rail || taken.has(rail) || feedsAHub(board, at, rail) || !staysOff(board, rail)) continue;
      taken.add(rail);
      found.set(port, { at, rail });
      break;
    }
  }
  return found;
}
