import type { Finding } from '@sdk/core';
import { enabledWith, type Rule, type Run } from '@sdk/run';

const REMOTE = 'remote-endpoint';

/** An endpoint whose far end is paired with another, which names it back. */
function* check(run: Run): Iterable<Finding> {
  const { enabledNodes, tree } = run;
  for (const node of enabledWith(run, REMOTE)) {
    const remote = tree.byPhandle(node.u32(REMOTE) ?? 0);
    const rival = remote && tree.byPhandle(remote.u32(REMOTE) ?? 0);
    if (!remote || !rival || rival === node || !enabledNodes.has(remote) || !enabledNodes.has(rival)) continue;
    if (rival.u32(REMOTE) !== remote.phandle) continue;
    yield {
      id: 'graph-link-one-way',
      severity: 'warning',
      message: `this endpoint leads to ${remote.path}, which is paired with ${rival.path}, so the driver at that end never finds this one`,
      at: { node, property: REMOTE },
      related: [{ at: { node: remote, property: REMOTE }, message: 'the far end names the other here' }],
      fix: 'make the two endpoints of each link name each other',
    };
  }
}

export const oneWayLinks: Rule = {
  check,
  findings: {
    'graph-link-one-way': {
      summary: 'An endpoint leads to one that is paired with another',
      explanation:
        'Each driver follows remote-endpoint from its own side, so the two ends disagree about who is connected. A Type-C controller then switches the role of the wrong port. Make each pair name each other.',
    },
  },
};
