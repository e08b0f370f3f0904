import type { DtNode } from '@sdk/dt';
import type { TreeEdit } from '@sdk/core';

/** A name without an address, such as a port's, needs its parent's to be told from others. */
const nameOf = ({ name, parent, unitAddress }: DtNode) =>
  unitAddress === undefined && parent?.parent ? `${parent.name}/${name}` : name || '/';

function phraseOf(edit: TreeEdit): string {
  const node = nameOf(edit.node);
  if (edit.op === 'delete-node') return `remove ${node}`;
  const { op, property } = edit;
  if (property === 'status' && op !== 'rename') return `enable ${node}`;
  if (op === 'rename') return `rename ${property} of ${node} to ${edit.to}`;
  if (op === 'delete') return `remove ${property} from ${node}`;
  if (op === 'restore')
    return `take back the ${edit.node.has(property) ? 'override' : 'deletion'} of ${property} in ${node}`;
  if (!edit.node.has(property)) return `add ${property} to ${node}`;
  return `${op === 'append' ? 'add to' : 'change'} ${property} of ${node}`;
}

/** What some edits do, in one line. */
export const titleOf = (edits: readonly TreeEdit[]): string => [...new Set(edits.map(phraseOf))].join('; ');
