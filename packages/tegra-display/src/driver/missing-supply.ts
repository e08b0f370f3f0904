import type { Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { nodeWithSupply } from '@sdk/regulator';

/** Linux gives a dummy for a supply that is not named, which works only if the rail happens to be on. */
export function* missingSupply(node: DtNode, name: string): Iterable<Finding> {
  if (nodeWithSupply(node, name)) return;
  yield {
    id: 'display-supply-missing',
    severity: 'warning',
    message: `${node.name} has no ${name}-supply, so nothing switches its rail on`,
    at: { node, property: `${name}-supply` },
    fix: `add ${name}-supply, naming the regulator that feeds it`,
    // A misspelt property says more.
    symptom: true,
  };
}
