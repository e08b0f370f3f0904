import type { DtNode } from '@sdk/dt';
import { labelledLinesOf } from '@sdk/gpio';
import type { ChipMap } from '@sdk/run';

/** PH.04, PH4, ph.4 and GPIO3_PH.04 are one line. */
const normalised = (name: string) => name.toUpperCase().replace(/^(?:GPIO3?_)?P([A-Z]+)\.?0?(\d)$/, 'P$1.$2');

/** Every name by which a person may call a line of the controller. */
export function lineIdsOf(chipMap: ChipMap, controller: DtNode): Map<string, number> {
  const names = chipMap.lineNamesOf(controller);
  return new Map([
    ...labelledLinesOf(controller, chipMap.labelledIdsOf(controller)),
    ...[...names].map(([id, name]) => [name, id] as const),
  ]);
}

export function lineIdOf(chipMap: ChipMap, controller: DtNode, line: string | number): number | undefined {
  const names = chipMap.lineNamesOf(controller);
  if (typeof line === 'number') return names.size === 0 || names.has(line) ? line : undefined;
  const ids = lineIdsOf(chipMap, controller);
  return ids.get(line) ?? [...ids].find(([name]) => normalised(name) === normalised(line))?.[1];
}
