import { listOf } from '@sdk/core';
import { closestName, type DeviceTree, type DtNode } from '@sdk/dt';

/** A node, or why there is none. */
export type FoundNode = { node: DtNode; problem?: undefined } | { node?: undefined; problem: string };

/** Finds the node that a person means: by path, alias, label, name (`usb@3610000`), or as Linux logs it (`3610000.usb`). */
export function findNode(tree: DeviceTree, written: string): FoundNode {
  const name = written.trim().replace(/^&\{(.*)\}$|^&/, '$1');
  const exact = name.startsWith('/') ? tree.find(name) : (tree.find(`&${name}`) ?? tree.find(name));
  if (exact) return { node: exact };

  const nodes = tree.nodes();
  const wanted = name.replace(/^([\da-f]+)\.(.+)$/, '$2@$1');
  const named = nodes.filter(({ path }) => path.endsWith(wanted.startsWith('/') ? wanted : `/${wanted}`));
  const matches = named.length > 0 ? named : nodes.filter(({ baseName }) => baseName === wanted);
  const [only] = matches;
  if (only && matches.length === 1) return { node: only };
  if (only) {
    const paths = matches.slice(0, 6).map(({ path }) => path);
    return { problem: `"${written}" could be ${listOf(matches.length > 6 ? [...paths, 'more'] : paths, 'or')}` };
  }

  const near = closestName(
    name,
    nodes.flatMap((node) => [node.path, node.name, ...node.labels]),
  );
  const hasLabels = nodes.some(({ labels }) => labels.length > 0);
  const hint = near ? `; did you mean ${near}?` : hasLabels ? '' : '; this tree has no labels, so use a path';
  return { problem: `the tree has no node "${written}"${hint}` };
}
