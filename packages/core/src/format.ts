/** `0x3610000`, as addresses are written in a tree. */
export const hex = (value: number | bigint): string => `0x${value.toString(16)}`;

/** "a", "a and b", "a, b and c". */
export function listOf(items: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}
