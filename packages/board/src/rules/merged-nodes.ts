import type { Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enabledWith, type Bench } from '../bench.js';
import { wasRewritten } from '../causes/origins.js';

const writtenTwice = ['compatible', 'regulator-name'];

/** Two rails with the same settings lose nothing by being one. */
const differOnlyInName = (node: DtNode) =>
  node.properties.every(
    ({ name, timesSet }) =>
      name === 'regulator-name' || name === 'phandle' || (timesSet > 1 && !wasRewritten(node, name)),
  );

/** A new regulator under a name that is taken. The compiler makes one node of the two, and both labels lead to it. */
export function* mergedNodes(bench: Bench): Iterable<Finding> {
  for (const node of enabledWith(bench, 'regulator-name')) {
    if (node.labels.length < 2) continue;
    if (!writtenTwice.every((name) => (node.property(name)?.timesSet ?? 0) > 1)) continue;
    yield {
      id: 'merged-nodes',
      severity: differOnlyInName(node) ? 'note' : 'warning',
      message: `${node.labels.map((label) => `&${label}`).join(' and ')} are each written as a regulator, but share the name ${node.name}, so they are one node, and the later settings count for both`,
      at: { node, property: 'regulator-name' },
      affects: [node],
      fix: 'give the new regulator a node name of its own',
    };
  }
}
