import type { Finding } from '@sdk/core';
import { enabledWith, type Bench } from '../bench.js';

const REMOTE = 'remote-endpoint';

/** An endpoint whose far end is paired with another, which names it back. */
export function* oneWayLinks(bench: Bench): Iterable<Finding> {
  const { enabledNodes, tree } = bench;
  for (const node of enabledWith(bench, REMOTE)) {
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
