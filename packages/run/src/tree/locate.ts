import type { Site } from '@sdk/core';
import type { DtNode, SourceLocation } from '@sdk/dt';

/** The includes that lead from the file that was compiled to this place, and then the place itself. */
export function trailTo(location: SourceLocation | undefined): SourceLocation[] {
  const trail = [];
  for (let at = location; at; at = at.includedFrom) trail.push(at);
  return trail.reverse();
}

export const isSameLine = (one: SourceLocation | undefined, other: SourceLocation | undefined): boolean =>
  one?.file === other?.file && one?.line === other?.line;

/** Whether a place lies in a block that opens its node, or one above, again in a tree that is all in one file. */
function isAmendment(at: SourceLocation, node: DtNode | undefined): boolean {
  if (!node) return false;
  const again = node.locations[1];
  const isAfter = again?.file === at.file && (at.line - again.line || at.column - again.column) >= 0;
  return isAfter || isAmendment(at, node.parent);
}

interface Place {
  readonly node: DtNode;
  readonly location: SourceLocation | undefined;
}

/** What builds on the other: an overlay on its base, a file on what it includes, a later include on an earlier one. */
function buildsOn(place: Place, other: Place): boolean {
  if (!place.location || !other.location) return place.location !== undefined;
  const [trail, otherTrail] = [trailTo(place.location), trailTo(other.location)];
  const fork = trail.findIndex((at, depth) => !isSameLine(at, otherTrail[depth]));
  const [at, otherAt] = [trail[fork], otherTrail[fork]];
  if (!at || !otherAt) return trail.length < otherTrail.length;

  const start = () => trailTo(place.node.tree.root.locations[0]);
  if (at.file !== otherAt.file) {
    const base = start()[0]?.file;
    return at.file !== base && (otherAt.file === base || trail.length < otherTrail.length);
  }
  if (otherAt !== other.location) return at === place.location || at.line > otherAt.line;
  if (trail.length > 1 || start().length > 1) return false;
  return isAmendment(at, place.node) && !isAmendment(otherAt, other.node);
}

/** The line to show for a site. For a property that is missing, that is where it was deleted, or would be added. */
export function locate({ node, property, cell, location: given }: Site): SourceLocation | undefined {
  if (given) return given;
  const present = property === undefined ? undefined : node.property(property);
  const location = present
    ? ((cell === undefined ? undefined : present.locationAt(cell * 4)) ?? present.locations.at(-1))
    : property === undefined
      ? undefined
      : node.deletionOf(property);
  if (location) return location;
  return node.locations.reduce<SourceLocation | undefined>(
    (best, later) => (buildsOn({ node, location: best }, { node, location: later }) ? best : later),
    undefined,
  );
}

/** The source from a site's place to the end of its line: macros as they were typed. Undefined in a blob. */
export function textAt(site: Site): string | undefined {
  const location = locate(site);
  return location && site.node.tree.sourceLine(location)?.slice(location.column - 1);
}

/** Whether `site` was written nearer to the user's own file than `other`, and so is likelier to be their mistake. */
export const isNearer = (site: Site, other: Site): boolean =>
  site.node.tree === other.node.tree &&
  buildsOn({ node: site.node, location: locate(site) }, { node: other.node, location: locate(other) });

/** The first of those that are nearest to the user's own file. */
export const nearestOf = (sites: readonly [Site, ...Site[]]): Site =>
  sites.reduce((best, site) => (isNearer(site, best) ? site : best));
