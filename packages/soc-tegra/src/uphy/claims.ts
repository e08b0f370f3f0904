import { siteOf, type Site } from '@sdk/core';
import { ifReadable, regsOf, specifiersOf, type DtNode } from '@sdk/dt';
import type { Run } from '@sdk/run';
import { ETHERNET, PCIE, refusalOf, UNKNOWN, type LaneScheme, type LaneTable } from './scheme.js';

/** The lanes that the tree expects one link to have. */
export interface Claim {
  /** As a message names it. */
  readonly name: string;
  /** As a table names it. */
  readonly owner: string;
  readonly node: DtNode;
  readonly uphy: string;
  /** From the link's first on, each with the line that asks for it. */
  readonly lanes: readonly { readonly lane: number | undefined; readonly at: Site }[];
  readonly isEndpoint?: boolean;
  /** Set where its driver does no harm without lanes, so that working trees enable it for either use of a lane. */
  readonly isHarmless?: boolean;
  /** For a SuperSpeed port, the USB 2 port of the same connector. */
  readonly companion?: DtNode | undefined;
}

/** How a claim fares under a table. `narrow` has its first lane, and not all of the rest. */
export type Outcome =
  | { readonly kind: 'served' | 'unknown' }
  | { readonly kind: 'narrow' | 'dead'; readonly why: string; readonly at: Site };

export function outcomeOf(table: LaneTable | undefined, { owner, uphy, lanes, isEndpoint }: Claim): Outcome {
  if (!table) return { kind: 'unknown' };
  const refusals = lanes.map(({ lane, at }) => ({ why: refusalOf(table, { owner, uphy, lane, isEndpoint }), at }));
  for (const [position, { why, at }] of refusals.entries()) {
    if (why !== undefined && why !== UNKNOWN) return { kind: position === 0 ? 'dead' : 'narrow', why, at };
  }
  return { kind: refusals.some(({ why }) => why === UNKNOWN) ? 'unknown' : 'served' };
}

/** The lane that both want, if there is one. */
export const sharedLane = (one: Claim, other: Claim): number | undefined =>
  one === other || one.uphy !== other.uphy
    ? undefined
    : one.lanes.find(({ lane }) => other.lanes.some((each) => each.lane === lane))?.lane;

const statusOf = (node: DtNode): Site => ({ node, property: 'status' });

function* controllerClaims(
  { chipMap, enabledNodes }: Run,
  { controllers = [], p2us = [] }: LaneScheme,
): Iterable<Claim> {
  for (const { id, uphy } of controllers) {
    const node = chipMap.nodeOf(`pcie-c${id}`);
    if (!node || !enabledNodes.has(node)) continue;
    const phys = ifReadable(() => specifiersOf(node, { property: 'phys', cells: '#phy-cells' })) ?? [];
    // What is no lane of its UPHY is for the driver's audit to report.
    const lanes = phys.flatMap((entry) => {
      const address = Number(ifReadable(() => regsOf(entry.provider))?.[0]?.address);
      const p2u = p2us.find((each) => each.address === address && each.uphy === uphy);
      return p2u ? { lane: p2u.index, at: siteOf(node, entry) } : [];
    });
    const isEndpoint = node.compatible.some((name) => name.endsWith('-pcie-ep'));
    if (lanes.length > 0) yield { name: `C${id}`, owner: `C${id}`, node, uphy, lanes, isEndpoint };
  }
}

function* rootPortClaims({ chipMap, enabledNodes }: Run, { portLanes = [], usb }: LaneScheme): Iterable<Claim> {
  for (const node of portLanes.length > 0 ? (chipMap.nodeOf('pcie')?.children ?? []) : []) {
    const device = ((node.cells('reg')?.[0] ?? 0) >>> 11) & 31;
    const own = portLanes[device - 1]?.slice(0, node.u32('nvidia,num-lanes') ?? 0) ?? [];
    if (!enabledNodes.has(node) || own.length === 0) continue;
    const at = (position: number) => (position === 0 ? statusOf(node) : { node, property: 'nvidia,num-lanes' });
    const lanes = own.map((lane, position) => ({ lane, at: at(position) }));
    yield { name: node.name, owner: PCIE, node, uphy: usb.uphy, lanes, isHarmless: true };
  }
}

const enabledLike = ({ enabledNodes }: Run, pattern: RegExp) =>
  [...enabledNodes].filter(({ compatible }) => compatible.some((name) => pattern.test(name)));

function* superSpeedClaims(run: Run, { usb }: LaneScheme): Iterable<Claim> {
  // NVIDIA's older trees have two nodes for the pad controller, and the one that they use may have no ports.
  const nodes = enabledLike(run, /^nvidia,.*-(xusb-padctl|xusb|xhci)$/);
  const ports = nodes.map((node) => node.child('ports')).find(Boolean);
  for (const [index, lane] of usb.lanes.entries()) {
    const name = `usb3-${index}`;
    const claim = { name, owner: name, uphy: usb.uphy, isHarmless: true };
    const port = ports?.child(name);
    const host = nodes.find((node) => node.strings('phy-names')?.includes(name));
    if (port && run.enabledNodes.has(port)) {
      const companion = ports?.child(`usb2-${port.u32('nvidia,usb2-companion')}`);
      yield { ...claim, node: port, lanes: [{ lane, at: statusOf(port) }], companion };
    } else if (host) {
      yield { ...claim, node: host, lanes: [{ lane, at: { node: host, property: 'phy-names' } }] };
    }
  }
}

function* ethernetClaims(run: Run, { ethernetUphy: uphy }: LaneScheme): Iterable<Claim> {
  if (uphy === undefined) return;
  const [node] = enabledLike(run, /^nvidia,.*mgbe$/);
  if (node) yield { name: ETHERNET, owner: ETHERNET, node, uphy, lanes: [{ lane: undefined, at: statusOf(node) }] };
}

/** Every link that the tree enables. */
export const claimsOf = (run: Run, scheme: LaneScheme): Claim[] =>
  [controllerClaims, rootPortClaims, superSpeedClaims, ethernetClaims].flatMap((find) => [...find(run, scheme)]);
