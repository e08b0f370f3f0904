import { listOf, type TreeEdit } from '@sdk/core';
import type { DtNode } from '@sdk/dt';

/** A name without an address, such as a port's, needs its parent's to be told from others. */
const nameOf = ({ name, parent, unitAddress }: DtNode) =>
  unitAddress === undefined && parent?.parent ? `${parent.name}/${name}` : name || '/';

/** Words with a gap, and what goes in it; edits with the same words share them. */
function phraseOf(edit: TreeEdit): [string, string] {
  const node = nameOf(edit.node);
  if (edit.op === 'delete-node') return ['remove …', node];
  if (edit.op === 'add-child') return [`add … to ${node}`, edit.name];
  const { op, property } = edit;
  const isThere = edit.node.has(property);
  if (op === 'rename') return [`rename … of ${node} to ${edit.to}`, property];
  if (op === 'delete') return [`remove … from ${node}`, property];
  if (property === 'status') return ['enable …', node];
  if (op === 'restore') return [`take back the ${isThere ? 'override' : 'deletion'} of … in ${node}`, property];
  if (!isThere) return [`add … to ${node}`, property];
  return [`${op === 'append' ? 'extend' : 'change'} … of ${node}`, property];
}

/** What some edits do, in one line. */
export function titleOf(edits: readonly TreeEdit[]): string {
  const groups = new Map<string, Set<string>>();
  for (const edit of edits) {
    const [words, subject] = phraseOf(edit);
    groups.set(words, (groups.get(words) ?? new Set<string>()).add(subject));
  }
  return [...groups].map(([words, subjects]) => words.replace('…', () => listOf([...subjects]))).join('; ');
}
