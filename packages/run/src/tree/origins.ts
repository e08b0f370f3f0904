// Whose a line is. A board's author keeps nodes in included files too, so being included says nothing by itself.
import type { Site } from '@sdk/core';
import type { DeviceTree, DtNode, SourceLocation } from '@sdk/dt';
import { isSameLine, locate, trailTo } from './locate.js';
import { nodesWith } from './queries.js';

/** Where included files first describe what only a chip has: its CPUs, and its first interrupt controller. */
function chipLandmarks(tree: DeviceTree): SourceLocation[] {
  const nodes = [tree.root.child('cpus')?.children[0], nodesWith(tree, 'interrupt-controller')[0]];
  return nodes.flatMap((node) => node?.locations[0] ?? []).filter(({ includedFrom }) => includedFrom);
}

function trailIfWrittenOnce({ node, property }: Site): SourceLocation[] {
  const locations = (property === undefined ? node : node.property(property))?.locations ?? [];
  return locations.length === 1 ? trailTo(locations[0]) : [];
}

/** Written by the chip's own file, or by one that it includes, and never overridden. */
export function isOfChip(site: Site): boolean {
  const trail = trailIfWrittenOnce(site);
  return chipLandmarks(site.node.tree).some((landmark) => trail.some(({ file }) => file === landmark.file));
}

/** Written once, under the include that brings the chip: by the chip's file, or by a module's or a kit's around it. */
export function isOfBase(site: Site): boolean {
  const [include] = trailIfWrittenOnce(site);
  return chipLandmarks(site.node.tree).some((landmark) => isSameLine(trailTo(landmark)[0], include));
}

/** Last written by the file that was compiled, or by an overlay. An included file may serve boards that lack the part. */
export function isBoardsOwn(site: Site): boolean {
  const location = locate(site);
  return location !== undefined && location.includedFrom === undefined;
}

/** Set a second time, or by an overlay on a device that came from a blob. This needs no locations. */
export const isSetAgain = (node: DtNode, property: string): boolean =>
  (node.property(property)?.timesSet ?? 0) > (node.property('compatible')?.timesSet === 0 ? 0 : 1);

/** Set again in another place. A file that is included twice sets everything twice, and overrides nothing. */
export function wasOverridden(node: DtNode, property: string): boolean {
  if (!isSetAgain(node, property)) return false;
  const [first, ...others] = node.property(property)?.locations ?? [];
  return others.length === 0 || others.some((at) => !isSameLine(at, first) || at.column !== first?.column);
}

/** Overridden, and not merely written out again, as the file of a chip's sibling does. */
export function wasRewritten(node: DtNode, property: string): boolean {
  const locations = node.property(property)?.locations ?? [];
  return locations.length > 1 && new Set(locations.map((at) => node.tree.sourceLine(at)?.trim() ?? at)).size > 1;
}
