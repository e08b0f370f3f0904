import { listOf, type Finding, type Site } from '@sdk/core';
import { closestName, type DtNode, type SourceLocation } from '@sdk/dt';

/** A finding for `DeviceError.of`, or for an audit to give a severity. */
export type Mistake = Omit<Finding, 'severity'>;

export interface Remark {
  readonly at: Site;
  readonly message: string;
}

export const statusOf = (node: DtNode): Site => ({ node, property: node.has('status') ? 'status' : undefined });

export const quoted = (names: readonly string[]): string =>
  listOf(
    names.map((name) => `"${name}"`),
    'or',
  );

/** How a fix refers to a node. */
export const referenceTo = (node: DtNode): string => `<&${node.labels[0] ?? `{${node.path}}`}>`;

/** The property of `node` that is most likely a slip for `wanted`. */
export const slipFor = (node: DtNode, wanted: string): string | undefined =>
  closestName(
    wanted,
    node.properties.map(({ name }) => name),
  );

/** Of lines that disagree, blames the one nearest the user's own file, or else the first, and shows the others. */
export function disagreement(first: Remark, ...others: Remark[]): Pick<Finding, 'at' | 'related'> {
  const blamed = others.reduce((best, other) => (depthOf(other.at) < depthOf(best.at) ? other : best), first);
  return { at: blamed.at, related: [first, ...others].filter((remark) => remark !== blamed) };
}

/** How many includes lie between the user's file and the line that had the last word. */
function depthOf({ node, property }: Site): number {
  let location: SourceLocation | undefined =
    property === undefined
      ? node.locations[0]
      : (node.property(property)?.locations.at(-1) ?? node.deletionOf(property));
  if (!location) return Infinity;
  let depth = 0;
  while ((location = location.includedFrom)) depth++;
  return depth;
}
