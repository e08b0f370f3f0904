import type { Site } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { nearestOf, type PlacedFinding } from '@sdk/run';

const LIST_OF_NAMES: Readonly<Record<string, string>> = {
  'reg-names': 'reg',
  'interrupt-names': 'interrupts',
  'interrupts-extended': 'interrupts',
  'clock-names': 'clocks',
  'reset-names': 'resets',
  'power-domain-names': 'power-domains',
};

const listOfSite = ({ property }: Site) =>
  (property && LIST_OF_NAMES[property]) ?? property?.replace(/-gpio$/, '-gpios');
export const sameProperty = (one: Site, other: Site) =>
  one.node === other.node && listOfSite(one) === listOfSite(other);
export const sameCell = (one: Site, other: Site) => sameProperty(one, other) && one.cell === other.cell;
export const sitesOf = ({ at, related = [] }: PlacedFinding): [Site, ...Site[]] => [
  at,
  ...related.map((other) => other.at),
];

/** The sites of one finding by node, since a mistake in a provider has one for each consumer. */
export class Sites {
  nearest: Site;
  private readonly byNode = new Map<DtNode, Site[]>();

  constructor(finding: PlacedFinding) {
    this.nearest = finding.at;
    for (const site of sitesOf(finding)) this.add(site);
  }

  add(site: Site): void {
    this.nearest = nearestOf([this.nearest, site]);
    this.byNode.set(site.node, [...this.on(site.node), site]);
  }

  on(node: DtNode): readonly Site[] {
    return this.byNode.get(node) ?? [];
  }

  has(site: Site, isSame: typeof sameCell): boolean {
    return this.on(site.node).some((other) => isSame(site, other));
  }
}

/** Two devices that clash over one thing often clash over the next, and parting them fixes both. */
export function isBetweenSameNodes(finding: PlacedFinding, known: Sites): boolean {
  const nodes = new Set(sitesOf(finding).map(({ node }) => node));
  return nodes.size > 1 && [...nodes].every((node) => known.on(node).length > 0);
}
