import { listOf, referenceTo, type Finding, type Site } from '@sdk/core';
import { closestName, type DtNode } from '@sdk/dt';

/** A finding for `DeviceError.of`, or for an audit to give a severity. */
export type Mistake = Omit<Finding, 'severity'>;

/** A place in the tree, and what a finding says of it. */
export interface RelatedSite {
  readonly at: Site;
  readonly message: string;
}

export const statusOf = (node: DtNode): Site => ({ node, property: node.has('status') ? 'status' : undefined });

export const quoted = (names: readonly string[]): string =>
  listOf(
    names.map((name) => `"${name}"`),
    'or',
  );

/** Completes "the lane is …". */
export const muxedTo = (selected: string | undefined): string =>
  selected === undefined ? 'given no function' : `muxed to "${selected}"`;

/** How a fix refers to a node. */
export const phandleTo = (node: DtNode): string => `<${referenceTo(node)}>`;

/** The property of `node` that is most likely a typo of `wanted`. */
export const typoOf = (node: DtNode, wanted: string): string | undefined =>
  closestName(
    wanted,
    node.properties.map(({ name }) => name),
  );

/** Lines that disagree, the likeliest mistake first. @sdk/board prefers the one nearest the user's own file. */
export const disagreement = ({ at }: RelatedSite, ...related: RelatedSite[]): Pick<Finding, 'at' | 'related'> => ({
  at,
  related,
});
