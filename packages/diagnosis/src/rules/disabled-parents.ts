import { referenceTo, treeEdit, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { isNearer, nodesWith, type Rule, type Run } from '@sdk/run';

const statusOf = (node: DtNode) => ({ node, property: 'status' });

/** A node that a board switches on, under one that it leaves as the chip's file has it: disabled. */
function* check({ tree, enabledNodes }: Run): Iterable<Finding> {
  for (const parent of nodesWith(tree, 'status')) {
    if (parent.enabled || !parent.parent || !enabledNodes.has(parent.parent)) continue;
    // A status that was ever overridden was thought about.
    if (parent.property('status')?.timesSet !== 1) continue;
    const child = parent.children.find(
      (node) => node.enabled && node.has('status') && isNearer(statusOf(node), statusOf(parent)),
    );
    if (!child || parent.string('status') !== 'disabled') continue;
    yield {
      id: 'parent-disabled',
      severity: 'warning',
      message: `${child.name} is enabled, but Linux never comes to it, since ${parent.name} above it is disabled`,
      at: statusOf(child),
      related: [{ at: statusOf(parent), message: `${parent.name} is disabled here` }],
      affects: [child],
      fix: `add ${referenceTo(parent)} { status = "okay"; };`,
      candidates: [[treeEdit.enable(parent)]],
    };
  }
}

export const disabledParents: Rule = {
  check,
  findings: {
    'parent-disabled': {
      summary: 'A node is enabled under one that was left disabled',
      explanation:
        'Linux finds a node through the driver of its parent, so it never sees this one, and logs nothing. Enable the parent too.',
      merging: { followsFrom: 'any' },
    },
  },
};
