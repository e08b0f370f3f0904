import type { DtNode } from '@sdk/dt';
import { pciSlots, type PciSlot } from '@sdk/pci/model';
import { isPciBridge, isPciController } from '@sdk/run';
import type { Diagram } from '../inspection.js';
import { markMistakes } from './blame.js';
import { drawPhy, missingFromPhys, physOf } from './lanes.js';
import { Sketch, type Part, type Scene } from './sketch.js';
import { Supplies } from './supplies.js';

export function pciDiagram(scene: Scene): Diagram {
  const sketch = new Sketch(scene);
  const { sim, carrier } = scene.run;
  const supplies = new Supplies(sketch);
  const slots = pciSlots(sim).map((slot) => ({ slot, host: carrier.nodeOf(slot.controller) }));
  const all = new Set([
    ...slots.flatMap(({ host }) => host ?? []),
    ...[...scene.nodes.values()].filter(isPciController),
  ]);
  const isWanted = (node: DtNode) => sketch.isEnabled(node) || sketch.suspects.has(node);

  for (const host of [...all].filter(isWanted)) {
    const controller = sketch.partFor('controller', host, linkSettingsOf(sketch, host));
    const own = slots.filter((each) => each.host === host).map(({ slot }) => slot);
    const nested = host.children.filter(isPciBridge);
    const ports = new Set([...own.map(({ node }) => node ?? host), ...(own.length > 0 ? [] : nested)]);
    if (ports.size === 0 || physOf(sketch, host).length > 0) ports.add(host);

    for (const node of [...ports].filter(isWanted)) {
      const slot = own.find((each) => (each.node ?? host) === node);
      const socket = slot && drawSlot(sketch, slot, host);
      const port = node === host ? undefined : sketch.partFor('port', node, linkSettingsOf(sketch, node));
      if (socket && port) sketch.link(socket, port);
      drawLanes(sketch, node, port ?? socket, controller, slot?.wiring.lanes ?? []);
      if (socket) for (const rail of slot.wiring.power ?? []) supplies.feed(socket, rail, [node, host]);
    }
  }
  for (const part of [...sketch.parts]) if (part.kind !== 'supply') supplies.addTo(part);
  markMistakes(sketch);
  return sketch.toDiagram([...all].filter((node) => !isWanted(node)));
}

/** Those that `node` lists, and those that the schematic has and it leaves out. */
function drawLanes(sketch: Sketch, node: DtNode, outer: Part | undefined, controller: Part, wired: readonly DtNode[]) {
  const listed = physOf(sketch, node);
  const lanes = [
    ...listed.map(({ phy, name, via }) => ({ phy, name, link: { via } })),
    ...wired
      .filter((lane) => !listed.some(({ phy }) => phy === lane))
      .map((phy) => ({
        phy,
        name: undefined,
        link: missingFromPhys(sketch, node),
      })),
  ];
  if (outer && lanes.length === 0) sketch.link(outer, controller);
  for (const { phy, name, link } of lanes) {
    const lane = drawPhy(sketch, phy);
    if (name !== undefined && !lane.details.includes(`as "${name}"`)) lane.details.push(`as "${name}"`);
    const isPortsOwn = outer?.kind === 'port';
    if (outer) sketch.link(outer, lane, isPortsOwn ? link : {});
    sketch.link(lane, controller, isPortsOwn ? {} : link);
  }
}

function drawSlot(sketch: Sketch, slot: PciSlot, host: DtNode): Part {
  const { name, card, link } = slot;
  const hostState = sketch.stateOf(host);
  const isTested = card !== undefined && (hostState === 'up' || hostState === 'down');
  const why = hostState === 'down' ? 'its controller is down' : slot.whyDead();
  const outcome = link ? `Gen ${link.gen} x${link.width}` : 'no link';
  return sketch.add({
    kind: 'slot',
    host,
    title: name,
    details: isTested ? [outcome, ...(why === undefined ? [] : [why])] : ['not tested'],
    state: !isTested ? 'idle' : link && why === undefined ? 'up' : 'down',
  });
}

function linkSettingsOf(sketch: Sketch, node: DtNode): string[] {
  const count = node.properties.find(({ name }) => /(^|,)num-lanes$/.test(name));
  const perst = sketch.linksOf(node, 'gpio').find(({ property }) => /^(reset|perst)-gpios?$/.test(property));
  return [
    ...(count ? [`num-lanes ${node.u32(count.name) ?? '?'}`] : []),
    ...(perst ? [`PERST# on GPIO ${sketch.run.chipMap.lineNameOf(perst.provider, perst.args[0] ?? 0)}`] : []),
  ];
}
