import type { DeviceTree } from './device-tree.js';
import { LIMITS } from '../limits.js';
import { LABEL } from './names.js';

/** Gives nodes the labels that `__symbols__` records for them. */
export function labelFromSymbols(tree: DeviceTree): void {
  const known = tree.labelIndex();
  for (const symbol of tree.root.child('__symbols__')?.properties ?? []) {
    if (known.has(symbol.name) || !LABEL.test(symbol.name)) continue;
    const [path] = symbol.strings();
    const node = path?.startsWith('/') ? tree.root.descend(path) : undefined;
    if (node && node.labels.length < LIMITS.labelsPerNode) tree.addLabel(node, symbol.name);
  }
}
