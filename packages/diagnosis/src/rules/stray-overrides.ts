import { referenceTo, treeEdit, type Finding, type TreeEdit } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';
import { isPopulated, isTypoOf, unitAddressOf, type Rule, type Run } from '@sdk/run';

/**
 * A node written to change another, whose name or place is slightly off. It becomes a new node with no `compatible`,
 * which nothing reads, and the real one stays as it was.
 */
function* check({ tree, enabledNodes }: Run): Iterable<Finding> {
  const orphans = tree.nodes().filter((node) => isOrphan(node) && enabledNodes.has(node.parent ?? node));
  if (orphans.length === 0) return;
  const devices = tree.nodes().filter((node) => node.compatible.length > 0 && node.parent);

  for (const node of orphans) {
    if (orphans.some((other) => node.path.startsWith(`${other.path}/`) && targetOf(other, devices))) continue;
    const target = targetOf(node, devices);
    if (!target) continue;
    const unchanged =
      node.has('status') && node.enabled !== target.enabled
        ? `, which stays ${target.enabled ? 'enabled' : 'disabled'}`
        : '';
    yield {
      id: 'stray-override',
      severity: 'warning',
      message: `${node.path} has no compatible, so nothing reads it; it looks meant for ${target.path}${unchanged}`,
      at: { node },
      related: [
        { at: { node: target, property: target.has('status') ? 'status' : 'compatible' }, message: 'the real node' },
      ],
      affects: [target],
      fix: `write it as ${referenceTo(target)} { … }; a reference that misses is a compile error`,
      candidates: fitsIn(target, node) ? [[...movedTo(target, node), treeEdit.deleteNode(node)]] : [],
    };
  }
}

const fitsIn = (target: DtNode | undefined, stray: DtNode): boolean =>
  target !== undefined && stray.children.every((child) => fitsIn(target.child(child.name), child));

const movedTo = (target: DtNode, stray: DtNode): TreeEdit[] => [
  ...stray.properties.map(({ name }) => treeEdit.copy(target, name, { node: stray, property: name })),
  ...stray.children.flatMap((child) => movedTo(target.child(child.name) ?? target, child)),
];

/** It has a device's kind of name or a status, but nothing that makes it a device or a part of one. */
function isOrphan(node: DtNode): boolean {
  if (node.compatible.length > 0 || node.has('reg') || node.has('ranges') || node.phandle !== undefined) return false;
  if (node.has('device_type') || (node.properties.length === 0 && node.children.length === 0)) return false;
  return (
    node.unitAddress !== undefined || (node.has('status') && node.parent !== undefined && isPopulated(node.parent))
  );
}

/** Numbered children of one bus, or names that differ by a typo. */
const isAlike = (node: DtNode, other: DtNode): boolean =>
  node.parent?.u32('#size-cells') === 0 || node.baseName === other.baseName || isTypoOf(node.baseName, other.baseName);

function targetOf(node: DtNode, devices: readonly DtNode[]): DtNode | undefined {
  const addressOf = (each: DtNode) => unitAddressOf(each)?.replace(/^0,0*/, '');
  const siblings = devices.filter(({ parent }) => parent === node.parent);
  const isLongAddress = (addressOf(node)?.length ?? 0) >= 4;

  // The right name under the wrong parent, the right address under another name, then a typo in the name.
  const sameName = devices.filter(({ name }) => name === node.name);
  if (sameName.length === 1 && (isLongAddress || node.unitAddress === undefined)) return sameName[0];
  // A short address is only a position, which nodes of other kinds have too.
  const sameAddress = (isLongAddress ? devices : siblings.filter((other) => isAlike(node, other))).filter(
    (other) => node.unitAddress !== undefined && addressOf(other) === addressOf(node),
  );
  if (sameAddress.length > 0) return sameAddress.find(({ parent }) => parent === node.parent) ?? sameAddress[0];

  const sameKind = siblings.filter(({ baseName }) => baseName === node.baseName);
  const name = closestName(
    node.name,
    (node.unitAddress === undefined && sameKind.length === 0 ? siblings : sameKind).map((other) => other.name),
  );
  return siblings.find((other) => other.name === name) ?? (sameKind.length === 1 ? sameKind[0] : undefined);
}

export const strayOverrides: Rule = {
  check,
  findings: {
    'stray-override': {
      summary: 'An override misses its target, and makes a new node that nothing reads',
      explanation:
        'A node written out by name merges only if its name and place are exactly right. Otherwise the real node keeps its settings, often status = "disabled". Override by &label or &{/path}, which fail to compile when they miss.',
      merging: { typo: 'subtree' },
    },
  },
};
