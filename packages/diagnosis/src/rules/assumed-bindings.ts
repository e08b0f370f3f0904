import type { Finding } from '@sdk/core';
import type { Rule, Run } from '@sdk/run';

/** A node that has a driver here, and is assumed all the same. */
function* check({ declined }: Run): Iterable<Finding> {
  for (const [node, { reason }] of declined) {
    const message = `${node.name} is assumed, not simulated: ${reason}`;
    yield { id: 'assumed-binding', severity: 'note', message, at: { node, property: 'compatible' } };
  }
}

export const assumedBindings: Rule = {
  check,
  findings: {
    'assumed-binding': {
      summary: 'A block that has a model here is described in a way that is not known, and is only assumed',
      explanation:
        "Vendor kernels have bindings of their own for some blocks. Running the mainline driver on such a node would give a verdict that the vendor's driver does not share, so only its suppliers are checked.",
    },
  },
};
