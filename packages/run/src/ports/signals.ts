// The GPIO lines and supplies that a port or slot has in the tree, whichever of its nodes they are written on.
import type { Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { decodeGpio } from '@sdk/gpio';
import type { PortSignal } from '../parts.js';
import type { BoardDescription, Run } from '../run.js';
import type { WiredPin } from '../schematic.js';

/** A property, which may be absent. */
export type PropertySite = Site & { readonly property: string };

/** A line as Linux uses it: `activeLow` is the level on the pad, which for some drivers is not what the flag says. */
export interface DeclaredLine extends WiredPin {
  readonly at: PropertySite;
  /** Where its specifier starts. */
  readonly cell: number;
  readonly flagSaysLow: boolean;
}

/** A regulator that one of a port's nodes names. */
export interface DeclaredSupply {
  readonly at: PropertySite;
  readonly rail: DtNode;
  /** Whether it powers what is plugged in, some other chip off the SoC, or only the controller and its PHY. */
  readonly feeds: 'connector' | 'board' | 'controller';
}

/** What the tree has for one signal. */
export interface Declared<Entry> {
  readonly found: readonly Entry[];
  /** Those under a name that the driver does not ask for. */
  readonly unread: readonly Entry[];
  /** Where it was deleted, or else where the driver would look for it. Undefined if no node could take it. */
  readonly home: PropertySite | undefined;
}

/** A node that describes part of a port. `index` is the port's number, on a PHY that serves several. */
export interface Holder {
  readonly node: DtNode;
  readonly kind: 'controller' | 'phy' | 'hub' | 'connector';
  readonly index?: number | undefined;
}

const plural = (property: string) => property.replace(/gpio$/, 'gpios');

/** The property that a holder's driver is known to read for a signal. */
export const knownProperty = ({ parts }: BoardDescription, { node, index = 0 }: Holder, signal: PortSignal) =>
  parts.fact(node, 'portProperties')?.[signal]?.replace('#', String(index));

/** A PHY that serves several ports has a property for each, as `usb2_vbus-supply` is. */
export function portNumberIn(property: string): number | undefined {
  const digits = /^usb(\d+)_/.exec(property)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Leaves out what a PHY has for its other ports. */
function linksOf({ kernel }: Run, { node, index }: Holder, kind: 'gpio' | 'regulator') {
  return kernel.topology.linksOf(node).filter((link) => {
    const number = portNumberIn(link.property);
    return link.kind === kind && (number === undefined || number === index);
  });
}

/** Of these places, the one where the property was deleted or cannot be read, and else the first that is `likely`. */
export function homeAmong({ kernel }: Run, possible: readonly PropertySite[], likely: readonly PropertySite[]) {
  const spellings = [...likely, ...possible].flatMap(({ node, property }) =>
    [...new Set([property, plural(property), property.replace(/gpios$/, 'gpio')])].map((name) => ({
      node,
      property: name,
    })),
  );
  const isLost = ({ node, property }: PropertySite) =>
    node.has(property)
      ? !kernel.topology.linksOf(node).some((link) => link.property === property)
      : node.deletionOf(property);
  return spellings.find(isLost) ?? likely[0];
}

/** How to find one kind of line. */
export interface LineShape {
  readonly signal: PortSignal;
  /** Fits every vendor's spelling. */
  readonly pattern: RegExp;
  /** What the standard binding calls it. */
  readonly standard: string;
  /** Whether a driver that is not known may be taken to read it on this node. */
  readonly isUsual: (holder: Holder) => boolean;
}

export function linesOf(run: Run, holders: readonly Holder[], shape: LineShape): Declared<DeclaredLine> {
  const [found, unread]: [DeclaredLine[], DeclaredLine[]] = [[], []];
  const [known, usual]: [PropertySite[], PropertySite[]] = [[], []];
  for (const holder of holders) {
    const { node } = holder;
    const name = knownProperty(run, holder, shape.signal);
    if (name !== undefined && !/gpios?$/.test(name)) continue;
    if (name !== undefined) known.push({ node, property: name });
    else if (shape.isUsual(holder)) usual.push({ node, property: shape.standard });
    for (const { property, cell, provider, args } of linksOf(run, holder, 'gpio')) {
      const isRead =
        name === undefined ? shape.isUsual(holder) && shape.pattern.test(property) : plural(name) === plural(property);
      const { id, activeLow: flagSaysLow } = decodeGpio(args);
      const isReset = shape.signal === 'perst' || shape.signal === 'hub-reset';
      const activeLow =
        (isReset ? run.parts.fact(node, 'resetsWhenLow')?.(flagSaysLow, node, property) : undefined) ?? flagSaysLow;
      const line = { controller: provider, id, activeLow, flagSaysLow, cell, at: { node, property } };
      (isRead ? found : unread).push(line);
    }
  }
  return { found, unread, home: homeAmong(run, usual, [...known, ...usual]) };
}

/** Whether it is known that no driver asks for this supply here. A driver also finds one on a node below its own. */
export function isUnreadSupply({ parts, vendorKernel }: BoardDescription, node: DtNode, property: string): boolean {
  // The PHY framework takes this one for every driver.
  if (vendorKernel || (property === 'phy-supply' && node.has('#phy-cells'))) return false;
  const reads = parts.fact(node, 'reads');
  if (!reads?.isComplete || reads.properties.includes(property)) return false;
  const { parent } = node;
  return !parent || parent.has(property) || !parts.fact(parent, 'reads')?.properties.includes(property);
}

export function suppliesOf(
  run: Run,
  holders: readonly Holder[],
  feedsOf: (holder: Holder, property: string, rail: DtNode) => DeclaredSupply['feeds'],
): Omit<Declared<DeclaredSupply>, 'home'> {
  const all = holders.flatMap((holder) =>
    linksOf(run, holder, 'regulator').map(({ property, provider: rail }) => ({
      at: { node: holder.node, property },
      rail,
      feeds: feedsOf(holder, property, rail),
    })),
  );
  const unread = all.filter(({ at }) => isUnreadSupply(run, at.node, at.property));
  return { found: all.filter((supply) => !unread.includes(supply)), unread };
}
