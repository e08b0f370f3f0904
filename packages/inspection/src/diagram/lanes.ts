import { siteOf, type Site } from '@sdk/core';
import { ifReadable, specifiersOf, type DtNode } from '@sdk/dt';
import type { Part, Sketch } from './sketch.js';

export interface PhyUse {
  readonly phy: DtNode;
  readonly name: string | undefined;
  readonly via: Site;
}

/** The PHYs that a node lists: in `phys`, or in an older property such as `usb-phy`. */
export function physOf(sketch: Sketch, node: DtNode): PhyUse[] {
  const older = node.properties
    .filter(({ name }) => /(^|,)(usb-)?phy$/.test(name))
    .flatMap(({ name }) => ifReadable(() => specifiersOf(node, { property: name, cells: 0 })) ?? []);
  return [...sketch.linksOf(node, 'phy'), ...older].map((entry) => ({
    phy: entry.provider,
    name: entry.name,
    via: siteOf(node, entry),
  }));
}

/** For the link to a lane that `node` ought to list. */
export function missingFromPhys({ run }: Sketch, node: DtNode) {
  const isMalformed = run.kernel.topology.referencesOf(node).malformed.some(({ property }) => property === 'phys');
  return { label: isMalformed ? 'bad phys' : 'not in phys', via: { node, property: 'phys' }, isMissing: true };
}

/** Draws a PHY. One that is nested deep in a device is a lane, within its pad and with that device beside it. */
export function drawPhy(sketch: Sketch, node: DtNode): Part {
  const owner = sketch.ownerOf(node);
  if (!owner || owner === node) {
    // Lists name a PHY by its label, which says more than the driver of one that is up.
    const phy = sketch.partFor('phy', node);
    if (node.labels[0] && phy.state === 'up') phy.details[0] = `&${node.labels[0]}`;
    return phy;
  }

  if (node.parent === owner) {
    const phy = sketch.partFor('phy', node, [`of ${owner.name}`]);
    if (sketch.linksOf(owner, 'regulator').length > 0) sketch.link(phy, sketch.partFor('provider', owner));
    return phy;
  }

  const role = node.properties.find(({ name }) => /(^|,)function$/.test(name));
  const lane = sketch.partFor('lane', node, role ? [`function ${node.string(role.name) ?? '?'}`] : []);
  const provider = sketch.partFor('provider', owner);
  const pad = node.parent?.baseName === 'lanes' ? node.parent.parent : node.parent;
  if (!pad) return lane;
  lane.pad = pad;
  if (!sketch.pads.has(pad)) sketch.pads.set(pad, { provider, findings: [] });
  return lane;
}

/** The values of those of the properties that the node has: `mode host`. */
export const settingsOf = (node: DtNode, ...properties: string[]): string[] =>
  properties.flatMap((name) => (node.string(name) === undefined ? [] : `${name} ${node.string(name)}`));
