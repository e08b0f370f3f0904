import type { Site } from '@sdk/core';
import type { SourceLocation } from '@sdk/dt';

/** How many includes lie between the user's own file and this place. */
function depthOf(location: SourceLocation | undefined): number {
  if (!location) return Infinity;
  let depth = 0;
  for (let at = location.includedFrom; at; at = at.includedFrom) depth++;
  return depth;
}

/** The line to show for a site. For a property that is missing, that is where it was deleted, or would be added. */
export function locate({ node, property, cell }: Site): SourceLocation | undefined {
  const present = property === undefined ? undefined : node.property(property);
  const location = present
    ? ((cell === undefined ? undefined : present.locationAt(cell * 4)) ?? present.locations.at(-1))
    : property === undefined
      ? undefined
      : node.deletionOf(property);
  return location ?? node.locations.toReversed().sort((one, other) => depthOf(one) - depthOf(other))[0];
}

/** Whether `site` was written nearer to the user's own file than `other`, and so is likelier to be their mistake. */
export const isNearer = (site: Site, other: Site): boolean => depthOf(locate(site)) < depthOf(locate(other));

/** The first of those that are nearest to the user's own file. */
export const nearestOf = (sites: readonly [Site, ...Site[]]): Site =>
  sites.reduce((best, site) => (isNearer(site, best) ? site : best));

/** Written once, in an included file, and never overridden. */
export function isInherited({ node, property }: Site): boolean {
  const locations = (property === undefined ? node : node.property(property))?.locations ?? [];
  return locations.length === 1 && locations[0]?.includedFrom !== undefined;
}
