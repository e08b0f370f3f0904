import { DeviceTree } from './device-tree.js';
import type { DtNode } from './node.js';

/** A copy that can be changed without touching the original. It shares the values, which are never written to. */
export function cloneTree(original: DeviceTree): DeviceTree {
  const tree = new DeviceTree();
  tree.file = original.file;
  tree.bootCpu = original.bootCpu;
  tree.plugin = original.plugin;
  tree.sources = original.sources;
  for (const reservation of original.reservations) tree.reservations.push(reservation);
  for (const warning of original.warnings) tree.warnings.push(warning);
  copyNode(original.root, tree.root);
  return tree;
}

function copyNode(from: DtNode, to: DtNode): void {
  to.labelList = from.labelList;
  to.marks = from.marks;
  to.deletions = from.deletions;
  for (const property of from.properties) to.appendProperty(property.name).adopt(property);
  for (const child of from.children) copyNode(child, to.appendChild(child.name));
}
