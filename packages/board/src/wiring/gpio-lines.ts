import type { DtNode } from '@sdk/dt';
import type { ChipMap } from '../chip-map.js';

const MOST_LINES = 512;

/** One line of a GPIO controller, and the level at which it switches something on. */
export interface WiredPin {
  readonly controller: DtNode;
  readonly id: number;
  readonly activeLow: boolean;
}

/** `PH.04`, where the chip names its lines. */
export const lineNameOf = (chipMap: ChipMap, controller: DtNode, id: number): string =>
  chipMap.blockOf(controller)?.lineName?.(id) ?? String(id);

/** PH.04, PH4 and ph.4 are one line. */
const normalised = (name: string) => name.toUpperCase().replace(/^P?([A-Z]+?)[._ ]?0?(\d)$/, 'P$1.$2');

/** Every name by which a person may call a line of the controller. */
export function lineNamesOf(chipMap: ChipMap, controller: DtNode): Map<string, number> {
  const lineName = chipMap.blockOf(controller)?.lineName;
  const ids = Array.from({ length: lineName ? MOST_LINES : 0 }, (_, id) => id).filter((id) => lineName?.(id));
  // gpio-line-names goes by the lines that exist, which on some chips skips numbers.
  const labels = (controller.strings('gpio-line-names') ?? []).map(
    (label, index) => [label, ids[index] ?? index] as const,
  );
  return new Map([
    ...labels.filter(([label]) => label !== ''),
    ...ids.map((id) => [lineName?.(id) ?? '', id] as const),
  ]);
}

export function lineIdOf(chipMap: ChipMap, controller: DtNode, line: string | number): number | undefined {
  const names = lineNamesOf(chipMap, controller);
  if (typeof line === 'string') {
    return names.get(line) ?? [...names].find(([name]) => normalised(name) === normalised(line))?.[1];
  }
  const lineName = chipMap.blockOf(controller)?.lineName;
  return !lineName || lineName(line) !== undefined ? line : undefined;
}
