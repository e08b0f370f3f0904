// Root ports that the wiring file has and the tree does not bring out. A port seldom lacks only one thing.
import { listOf, referenceTo, treeEdit, type Candidate, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isAssumed, isUsbController, isWithin, type Run } from '@sdk/run';
import { notEnabled, unchecked } from './parts.js';
import { DEFAULT_MODE } from './roles.js';

/** The nodes that describe root ports, which are named as those ports are. */
export const portNodes = ({ tree }: Run): DtNode[] =>
  tree.nodes().filter(({ parent, unitAddress }) => parent?.name === 'ports' && unitAddress === undefined);

const propertyEndingIn = (suffix: string, nodes: readonly DtNode[]) =>
  nodes.flatMap(({ properties }) => properties).find(({ name }) => name.endsWith(suffix))?.name;

export const numberOf = (port: string): number => Number(/\d+$/.exec(port)?.[0]);
const kindOf = ({ name }: DtNode) => name.replace(/\d+$/, '');

/** The property by which a SuperSpeed port names its USB 2 port. One that is not set up yet learns it from a sibling. */
export const companionPropertyOf = (port: DtNode): string | undefined =>
  propertyEndingIn('companion', [
    port,
    ...(port.parent?.children ?? []).filter((each) => kindOf(each) === kindOf(port)),
  ]);

const isSuperSpeed = (port: DtNode) => port.name.startsWith('usb3') || companionPropertyOf(port) !== undefined;

/** A port as one entry of the wiring file has it. */
export interface WiredPort {
  readonly node: DtNode;
  /** The other port of its connector. */
  readonly partner: string | undefined;
  /** 'usb3-2 reaches J5 (carrier.yaml:7)'. */
  readonly because: string;
}

function portSteps({ node, partner }: WiredPort): string[] {
  if (!isSuperSpeed(node)) {
    const mode = node.string('mode');
    if (mode === undefined || mode === 'host') return node.has('mode') ? [] : ['mode = "host"'];
    // With mode = "host", a device controller that lists the port would wait for ever.
    if (!node.has('usb-role-switch')) return ['mode = "host"'];
    return [...(mode === 'otg' ? [] : ['mode = "otg"']), `${DEFAULT_MODE} = "host"`];
  }
  const property = companionPropertyOf(node);
  if (property && partner && node.u32(property) === numberOf(partner)) return [];
  const value = partner ? `<${numberOf(partner)}>` : '<the number of the USB 2 host port on the same connector>';
  return [`${property ?? 'its USB 2 companion'} = ${value}`];
}

/** The port's own part. What its lane and its controller then lack, their driver says. */
function portEdits({ node, partner }: WiredPort): Candidate {
  const property = companionPropertyOf(node);
  const edits = [treeEdit.enable(node)];
  if (isSuperSpeed(node))
    return property && partner ? [...edits, treeEdit.set(node, property, [numberOf(partner)])] : edits;
  if (!node.has('usb-role-switch') || node.string('mode') === 'host')
    return [...edits, treeEdit.set(node, 'mode', 'host')];
  return [...edits, treeEdit.set(node, 'mode', 'otg'), treeEdit.set(node, DEFAULT_MODE, 'host')];
}

function laneSteps(run: Run, port: DtNode): string[] {
  const { topology } = run.kernel;
  const provider = topology.ownerOf(port)?.node;
  const lanes = (run.tree.nodesByProperty().get('#phy-cells') ?? []).filter(
    (node) => provider && isWithin(node, provider),
  );
  const lane = lanes.find(({ name }) => name === port.name);
  const laneLinksOf = (node: DtNode) => topology.linksOf(node).filter((link) => lanes.includes(link.provider));
  // Of the controllers that share these lanes, the host has the most.
  const [host] = [...run.enabledNodes]
    .filter((node) => isUsbController(node) && laneLinksOf(node).length > 0)
    .sort((one, other) => laneLinksOf(other).length - laneLinksOf(one).length);
  const hostName = host?.name ?? 'the host controller';
  const listing = `in the phys of ${hostName}, as "${port.name}" in phy-names`;
  if (!lane) {
    const isListed = host?.strings('phy-names')?.includes(port.name);
    return isListed ? [] : [`enable the lane that the schematic gives it, muxed to USB, and list that ${listing}`];
  }

  const steps: string[] = [];
  const siblings = lane.parent?.children.filter(({ enabled }) => enabled) ?? [];
  const selector = propertyEndingIn('function', siblings);
  const selected = selector && !lane.has(selector) && siblings.find((each) => each.has(selector))?.string(selector);
  const off = [lane, lane.parent?.parent].flatMap((node) => (node && !node.enabled ? referenceTo(node) : []));
  if (off.length > 0) steps.push(`enable ${listOf(off)}${selected ? `, with ${selector} = "${selected}"` : ''}`);
  const isListed = host && laneLinksOf(host).some((link) => link.provider === lane);
  return isListed ? steps : [...steps, `list <${referenceTo(lane)}> ${listing}`];
}

function fixFor(run: Run, port: WiredPort): string | undefined {
  const { node } = port;
  const settings = [...(node.enabled ? [] : ['status = "okay"']), ...portSteps(port)];
  const own = settings.length > 0 ? [`set ${listOf(settings)} on ports/${node.name}`] : [];
  const steps = [...own, ...laneSteps(run, node)];
  return steps.length > 1 ? `do all of these, since a part of them can stop every port: ${steps.join('; ')}` : steps[0];
}

export function unusedPort(run: Run, port: WiredPort): Finding | undefined {
  const { node, partner, because } = port;
  const { topology } = run.kernel;
  const disabled = topology.disabledAncestorOf(node);
  const remedy = { fix: fixFor(run, port), candidates: [portEdits(port)] };
  if (disabled) return { ...notEnabled(disabled, because), ...(disabled === node && remedy) };
  if (isAssumed(topology.ownerOf(node))) return unchecked(node, `that ${because}`);

  const common = { id: 'wiring-not-host', ...remedy };
  if (isSuperSpeed(node)) {
    // It is paired as it is wired, so it shares the fate of its USB 2 port.
    if (partner && portSteps(port).length === 0) return undefined;
    const at = { node, property: companionPropertyOf(node) };
    return { ...common, severity: 'error', message: `${because}, but the tree pairs it with no host port`, at };
  }
  // User space may yet make a dual-role port a host.
  const isDualRole = node.string('mode') === 'otg';
  return {
    ...common,
    severity: isDualRole ? 'note' : 'error',
    message: `${because}, but the tree does not make it a host port${isDualRole ? ' by itself, so it is not checked' : ''}`,
    at: { node, property: 'mode' },
    fix: common.fix ?? `mux the lane of ${node.name} to this host controller`,
  };
}
