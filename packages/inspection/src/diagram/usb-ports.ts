import type { Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { UsbConnector } from '@sdk/usb/model';
import { drawPhy, physOf, settingsOf, type PhyUse } from './lanes.js';
import type { Part, Sketch } from './sketch.js';

/** The port that another names as its other half: `usb2-companion = <1>` means its sibling usb2-1. */
export function companionOf(node: DtNode): { port: DtNode | undefined; via: Site } | undefined {
  for (const { name } of node.properties) {
    const kind = /(\w+)-companion$/.exec(name)?.[1];
    if (kind) return { port: node.parent?.child(`${kind}-${node.u32(name)}`), via: { node, property: name } };
  }
  return undefined;
}

/** A pad controller's ports. Those of the graph binding, which are all called `port`, are something else. */
const portsOf = (provider: DtNode) =>
  provider.child('ports')?.children.filter(({ baseName }) => baseName !== 'port') ?? [];

const physIn = (node: DtNode): DtNode[] =>
  node.children.flatMap((child) => (child.has('#phy-cells') || node.baseName === 'lanes' ? child : physIn(child)));

/** Draws the ports of the pad controllers that are in use, each with its lane. A disabled one is drawn if it matters. */
export function drawPorts(
  sketch: Sketch,
  controllers: readonly DtNode[],
  modelled: readonly { connector: UsbConnector }[],
): Part[] {
  const listed = controllers.flatMap((node) => physOf(sketch, node));
  const used = [...listed.map(({ phy }) => phy), ...modelled.flatMap(({ connector }) => connector.node ?? [])];
  const providers = new Set([...used, ...sketch.suspects].flatMap((node) => (node && sketch.ownerOf(node)) ?? []));

  return [...providers].flatMap((provider) => {
    const ports = portsOf(provider);
    const lanes = ports.length > 0 ? physIn(provider) : [];
    if (lanes.length === 0) return [];
    const companions = ports.filter(({ enabled }) => enabled).map((port) => companionOf(port)?.port);
    return ports.flatMap((node) => {
      const lane = laneOf(sketch, node, lanes, listed);
      const isListed = listed.some(({ phy }) => phy === lane);
      if (!node.enabled && !isListed && !companions.includes(node) && !sketch.suspects.has(node)) return [];

      const companion = companionOf(node);
      const pairing = companion ? [`companion ${companion.port?.name ?? 'unknown'}`] : [];
      const port = sketch.partFor('port', node, [...settingsOf(node, 'mode'), ...pairing]);
      if (lane) sketch.link(port, drawPhy(sketch, lane));
      return port;
    });
  });
}

/** The lane of the port's name. Where lanes are shared out, the one that a finding or a controller calls by that name. */
function laneOf({ scene }: Sketch, port: DtNode, lanes: readonly DtNode[], listed: readonly PhyUse[]) {
  const namesake = lanes.find(({ name }) => name === port.name);
  if (namesake) return namesake;
  const byName = listed.find(({ name, phy }) => name === port.name && lanes.includes(phy))?.phy;
  const together = scene.report.findings
    .map((finding) => [finding, ...finding.related].map(({ node }) => node))
    .filter((paths) => paths.includes(port.path))
    .flatMap((paths) => lanes.filter(({ path }) => paths.includes(path)));
  return byName ?? together[0];
}
