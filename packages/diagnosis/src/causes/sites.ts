import type { Site } from '@sdk/core';
import type { PlacedFinding } from '@sdk/run';

const LIST_OF_NAMES: Readonly<Record<string, string>> = {
  'reg-names': 'reg',
  'interrupt-names': 'interrupts',
  'interrupts-extended': 'interrupts',
  'clock-names': 'clocks',
  'reset-names': 'resets',
  'power-domain-names': 'power-domains',
};

const listOfSite = ({ property }: Site) => (property && LIST_OF_NAMES[property]) ?? property;
export const sameProperty = (one: Site, other: Site) =>
  one.node === other.node && listOfSite(one) === listOfSite(other);
export const sameCell = (one: Site, other: Site) => sameProperty(one, other) && one.cell === other.cell;
export const sitesOf = ({ at, related = [] }: PlacedFinding): [Site, ...Site[]] => [
  at,
  ...related.map((other) => other.at),
];

export const sharesASite = (one: PlacedFinding, other: PlacedFinding) =>
  sitesOf(one).some((site) => sitesOf(other).some((each) => sameCell(site, each)));

/** Two devices that clash over one thing often clash over the next, and parting them fixes both. */
export function isBetweenSameNodes(finding: PlacedFinding, known: PlacedFinding): boolean {
  const nodes = new Set(sitesOf(finding).map(({ node }) => node));
  return nodes.size > 1 && [...nodes].every((node) => sitesOf(known).some((site) => site.node === node));
}
