import type { DtNode } from '@sdk/dt';

/** The names in a controller's `gpio-line-names`, each with its line's id. `ids` lists the lines, where their ids have gaps. */
export function labelledLinesOf(controller: DtNode, ids: readonly number[] = []): [name: string, id: number][] {
  const labels = controller.strings('gpio-line-names') ?? [];
  return labels.flatMap((label, index) => (label === '' ? [] : [[label, ids[index] ?? index]]));
}
