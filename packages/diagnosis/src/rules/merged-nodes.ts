import type { Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { enabledWith, wasRewritten, type Rule, type Run } from '@sdk/run';

const writtenTwice = ['compatible', 'regulator-name'];

/** Two rails with the same settings lose nothing by being one. */
const differOnlyInName = (node: DtNode) =>
  node.properties.every(
    ({ name, timesSet }) =>
      name === 'regulator-name' || name === 'phandle' || (timesSet > 1 && !wasRewritten(node, name)),
  );

/** A new regulator under a name that is taken. The compiler makes one node of the two, and both labels lead to it. */
function* check(run: Run): Iterable<Finding> {
  for (const node of enabledWith(run, 'regulator-name')) {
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

export const mergedNodes: Rule = {
  check,
  findings: {
    'merged-nodes': {
      summary: 'A new regulator has the node name of another',
      explanation:
        'Nodes of one name under one parent are one node, whatever their labels, and the compiler says nothing. The first rail takes on the voltage and the enable line of the second. Give each a name of its own. It is a note where the two differ only in regulator-name.',
    },
  },
};
