import type { DtNode } from '@sdk/dt';

/** How a board file would refer to the node, for a fix to quote: `&label` or `&{/path}`. */
export const referenceTo = (node: DtNode): string => (node.labels[0] ? `&${node.labels[0]}` : `&{${node.path}}`);

/** `0x3610000`, as addresses are written in a tree. */
export const hex = (value: number | bigint): string => `0x${value.toString(16)}`;

/** "a", "a and b", "a, b and c". */
export function listOf(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}
