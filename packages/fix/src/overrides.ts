// Candidates that need no knowledge of the finding: the value that the user's own line replaced may be the right one.
import { treeEdit, type Candidate, type Finding } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

/** What a carrier may well wire otherwise than the board whose file it includes. */
const BOARD_WIRE = /(^|[-,])(gpios?|supply|phys|mode|lanes|companion|microvolt)$/;

const wasReplaced = (node: DtNode, name: string) =>
  node.has(name) ? node.property(name)!.timesSet > 1 : node.deletionOf(name) !== undefined;

/** `clock-names` for `clocks`, and the reverse. */
const partnersOf = (name: string) =>
  name.endsWith('-names')
    ? [name.replace(/-names$/, 's'), name.replace(/-names$/, '')]
    : [name.replace(/s?$/, '-names')];

function restoring(node: DtNode, name: string): Candidate[] {
  if (!wasReplaced(node, name) || (name === 'status' && node.enabled)) return [];
  return [[treeEdit.restore(node, name)]];
}

/** Groups of candidates, from the likeliest. `deleted` has the names that the user's files delete anywhere. */
export function takingBack({ at, related = [] }: Finding, deleted: readonly string[]): Candidate[][] {
  const sites = [...(at ? [at] : []), ...related.map((other) => other.at)];
  const named = sites.flatMap(({ node, property }) => (property === undefined ? [] : { node, property }));
  const withPartners = named.flatMap(({ node, property }) =>
    partnersOf(property)
      .flatMap((partner) => restoring(node, partner))
      .flatMap((partner) => restoring(node, property).map((own) => [...own, ...partner])),
  );
  const others = [...new Set(sites.map(({ node }) => node))].flatMap((node) =>
    [...new Set([...node.properties.map(({ name }) => name), ...deleted])]
      .filter((name) => !named.some((site) => site.node === node && site.property === name))
      .flatMap((name) => restoring(node, name)),
  );
  return [named.flatMap(({ node, property }) => restoring(node, property)), withPartners, others];
}

/** Whether it would put another board's wiring in place of what the user wrote. */
export const rewires = (candidate: Candidate): boolean =>
  candidate.some((edit) => edit.op === 'restore' && edit.node.has(edit.property) && BOARD_WIRE.test(edit.property));
