import { referenceTo, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Bench } from '../bench.js';
import { isNearer } from '../causes/locate.js';
import { nodesWith } from '../tree-queries.js';

const statusOf = (node: DtNode) => ({ node, property: 'status' });

/** A node that a board switches on, under one that it leaves as the chip's file has it: disabled. */
export function* disabledParents({ tree, enabledNodes }: Bench): Iterable<Finding> {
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
    };
  }
}
