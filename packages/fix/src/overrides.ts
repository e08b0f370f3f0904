// Candidates that need no knowledge of the finding: the value that the user's own line replaced may be the right one.
import { treeEdit, type Candidate, type Finding } from '@sdk/core';
import type { DtNode, SourceLocation } from '@sdk/dt';

/** What a carrier may well wire otherwise than the board whose file it includes. */
const BOARD_WIRE = /(^|[-,])(gpios?|supply|phys|mode|lanes|companion|microvolt)$/;

/** `clock-names` for `clocks`, and the reverse. */
const partnersOf = (name: string) =>
  name.endsWith('-names')
    ? [name.replace(/-names$/, 's'), name.replace(/-names$/, '')]
    : [name.replace(/s?$/, '-names')];

/** Where the user has overridden no more than this, each override gets a turn, however far from the finding. */
const FEW_OVERRIDES = 12;

/** What the user's own files have done. */
export interface OwnChanges {
  /** The names that they delete, on any node. */
  readonly deleted: readonly string[];
  readonly owns: (at: SourceLocation | undefined) => boolean;
}

/** Groups of candidates, from the likeliest. */
export function* takingBack(finding: Finding, { deleted, owns }: OwnChanges): Iterable<Candidate[]> {
  const { at, related = [], affects = [], severity } = finding;
  const restoring = (node: DtNode, name: string): Candidate[] => {
    const property = node.property(name);
    if (property?.timesSet === 1 || (name === 'status' && node.enabled)) return [];
    return owns(property ? property.locations.at(-1) : node.deletionOf(name)) ? [[treeEdit.restore(node, name)]] : [];
  };
  const allOf = (node: DtNode) =>
    [...new Set([...node.properties.map(({ name }) => name), ...deleted])].flatMap((name) => restoring(node, name));

  const sites = [...(at ? [at] : []), ...related.map((other) => other.at)];
  const named = sites.flatMap(({ node, property }) => (property === undefined ? [] : { node, property }));
  const gone = named.flatMap(({ node, property }) =>
    node === at?.node && !node.has(property) ? restoring(node, property) : [],
  );
  if (gone.length > 1) yield [gone.flat()];
  yield named.flatMap(({ node, property }) => restoring(node, property));
  yield named.flatMap(({ node, property }) =>
    partnersOf(property)
      .flatMap((partner) => restoring(node, partner))
      .flatMap((partner) => restoring(node, property).map((own) => [...own, ...partner])),
  );
  yield [...new Set(sites.map(({ node }) => node))].flatMap(allOf);
  if (severity !== 'error' || !at) return;
  const everywhere = at.node.tree.nodes().flatMap(allOf);
  yield everywhere.length <= FEW_OVERRIDES ? everywhere : affects.slice(0, FEW_OVERRIDES).flatMap(allOf);
}

/** Whether it would put another board's wiring in place of what the user wrote. */
export const rewires = (candidate: Candidate): boolean =>
  candidate.some((edit) => edit.op === 'restore' && edit.node.has(edit.property) && BOARD_WIRE.test(edit.property));
