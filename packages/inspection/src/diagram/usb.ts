import { endpointsOf, type DtNode } from '@sdk/dt';
import { enumeratedOn, isUsbController } from '@sdk/run';
import { usbConnectors, type UsbConnector } from '@sdk/usb/model';
import type { Diagram } from '../inspection.js';
import { markMistakes } from './blame.js';
import { drawPhy, missingFromPhys, physOf, settingsOf } from './lanes.js';
import { Sketch, type Part, type Scene } from './sketch.js';
import { Supplies } from './supplies.js';
import { companionOf, drawPorts } from './usb-ports.js';

const isConnector = ({ compatible }: DtNode) => compatible.some((name) => /^usb-[abc]-connector$/.test(name));

export function usbDiagram(scene: Scene): Diagram {
  const sketch = new Sketch(scene);
  const { sim, carrier } = scene.run;
  const modelled = usbConnectors(sim).flatMap((connector) => {
    const host = carrier.nodeOf(connector.controller);
    return host ? { connector, host } : [];
  });
  const all = new Set([...modelled.map(({ host }) => host), ...[...scene.nodes.values()].filter(isUsbController)]);
  // A port of its own that is enabled shows that a disabled controller was meant to run.
  const isWanted = (node: DtNode) =>
    sketch.isEnabled(node) ||
    sketch.suspects.has(node) ||
    modelled.some(({ host, connector }) => host === node && connector.node && sketch.isEnabled(connector.node));
  const controllers = [...all].filter(isWanted);

  for (const node of controllers) {
    const controller = sketch.partFor('controller', node, settingsOf(node, 'dr_mode'));
    for (const { phy, via } of physOf(sketch, node)) sketch.link(drawPhy(sketch, phy), controller, { via });
    const glue = sketch.find('controller', node.parent);
    if (glue) sketch.link(controller, glue);
  }
  const shown = modelled.filter(({ host }) => controllers.includes(host));
  const ports = drawPorts(sketch, controllers, shown);

  const supplies = new Supplies(sketch);
  for (const { connector, host } of shown) drawModelledConnector(sketch, supplies, connector, host, ports);
  drawUntestedConnectors(sketch, supplies, ports);
  for (const part of [...sketch.parts]) if (part.kind !== 'supply') supplies.addTo(part);
  markMistakes(sketch);
  return sketch.toDiagram([...all].filter((node) => !isWanted(node)));
}

const connectorIn = (port: DtNode | undefined) => port?.children.find(({ baseName }) => baseName === 'connector');

function drawModelledConnector(
  sketch: Sketch,
  supplies: Supplies,
  connector: UsbConnector,
  host: DtNode,
  ports: Part[],
) {
  const { name, portNames, device, wiring, node } = connector;
  const found = enumeratedOn(connector, sketch.run);
  const hostState = sketch.stateOf(host);
  const why = hostState === 'down' ? 'its controller is down' : connector.whyDead();
  const isTested = device !== undefined && (hostState === 'up' || hostState === 'down');
  const outcome = found ? [found.product ?? 'a device', `${found.speed} speed`] : ['nothing appears'];
  const own = ports.filter((port) => portNames.includes(port.title) && port.node?.parent === node?.parent);
  const part = sketch.add({
    kind: 'connector',
    node: connectorIn(node),
    host,
    title: portNames.includes(name) ? portNames.join(' + ') : name,
    details: isTested ? [...outcome, ...(why === undefined ? [] : [why])] : ['not tested'],
    state: !isTested ? 'idle' : found && why === undefined ? 'up' : 'down',
  });

  const controller = sketch.partFor('controller', host);
  for (const port of own) {
    sketch.link(part, port, { via: port.node && companionOf(port.node)?.via });
    const lane = sketch.links.find(({ from }) => from === port)?.to;
    const isListed = sketch.links.some(({ from, to }) => from === lane && to === controller);
    if (!lane) sketch.link(port, controller, { label: 'no lane', isMissing: true });
    else if (!isListed) {
      sketch.link(lane, controller, missingFromPhys(sketch, host));
    }
  }
  if (own.length === 0) {
    const phys = sketch.links.filter(({ to, via }) => to === controller && via).map(({ from }) => from);
    const named = phys.filter((phy) => phy.node === node);
    for (const next of named.length > 0 ? named : phys.length > 0 ? phys : [controller]) sketch.link(part, next);
  }
  const holders = [node, connectorIn(node), ...own.map((port) => port.node), host];
  supplies.feed(part, wiring.vbus, [...holders, ...physOf(sketch, host).map(({ phy }) => phy)], 'vbus');
}

/** Those that only the tree speaks of: device ports, and all on a chip that is not modelled. */
function drawUntestedConnectors(sketch: Sketch, supplies: Supplies, ports: readonly Part[]): void {
  const draw = (node: DtNode | undefined, title: string) =>
    sketch.add({
      kind: 'connector',
      node,
      title: node?.string('label') ?? title,
      details: [...(node ? settingsOf(node, 'type') : []), 'not tested'],
      state: node && ['down', 'disabled'].includes(sketch.stateOf(node)) ? sketch.stateOf(node) : 'idle',
    });

  const loose = ports.filter((port) => !sketch.links.some(({ to }) => to === port));
  const leaderOf = ({ node }: Part) => (node && companionOf(node)?.port) ?? node;
  for (const leader of new Set(loose.map(leaderOf))) {
    const group = loose.filter((port) => leaderOf(port) === leader);
    if (group.every(({ state }) => state === 'disabled')) continue;
    const shared = sketch.links.find(({ from, to }) => from.kind === 'connector' && to.node === leader)?.from;
    const part = shared ?? draw(connectorIn(leader), group.map(({ title }) => title).join(' + '));
    for (const port of group) {
      const isAbsentHalf = port.node === leader && port.state === 'disabled';
      const pairing = isAbsentHalf ? group.flatMap(({ node }) => (node && companionOf(node)) ?? [])[0] : undefined;
      sketch.link(part, port, pairing && { via: pairing.via, label: 'companion' });
      if (!shared) supplies.addTo(part, port.node);
    }
  }

  for (const node of sketch.run.enabledNodes) {
    if (!isConnector(node) || sketch.find('connector', node)) continue;
    const neighbours = [node.parent, ...endpointsOf(node).map(({ remoteDevice }) => remoteDevice)];
    const reached = sketch.parts.filter(
      (part) => part.node && part.kind !== 'supply' && neighbours.includes(part.node),
    );
    if (reached.length === 0) continue;
    const part = draw(node, node.name);
    for (const next of reached) sketch.link(part, next);
  }
}
