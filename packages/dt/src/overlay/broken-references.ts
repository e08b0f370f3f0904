import { readCell } from '../bytes.js';
import { LIMITS } from '../limits.js';
import { References } from '../print/references.js';
import type { DeviceTree } from '../tree/device-tree.js';

/** Warns of each reference to a phandle that an overlay has replaced. The tree's index must still know the old ones. */
export function warnOfBrokenReferences(tree: DeviceTree, replaced: ReadonlySet<number>): void {
  if (replaced.size === 0) return;
  const references = new References(tree);
  for (const property of tree.nodes().flatMap((node) => node.properties)) {
    for (const [byte, target] of references.in(property)) {
      if (typeof target === 'string' || !replaced.has(readCell(property.bytes, byte))) continue;
      if (tree.warnings.length >= LIMITS.errors) return;
      tree.warnings.push({
        message: `${property.name} of ${property.node.path} now refers to nothing: an overlay gave ${target.path} a new phandle`,
        location: property.locationAt(byte),
        hint: 'fdtoverlay 1.6 does the same; to keep the old phandle as Linux 6.12 does, use --keep-phandles',
      });
    }
  }
}
