import { referenceTo, type EditCell } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import { decodeGpio, labelledLinesOf } from '@sdk/gpio';
import type { ChipMap, Run, WiredPin } from '@sdk/run';

/** As `decodeGpio` numbers lines. */
const BANK_SIZE = 256;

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
  if (/^\d+ +\d+$/.test(line) && controller.u32('#gpio-cells') === 3)
    return lineIdOf(chipMap, controller, decodeGpio([...line.split(/ +/).map(Number), 0]).id);
  const ids = lineIdsOf(chipMap, controller);
  return ids.get(line) ?? [...ids].find(([name]) => normalised(name) === normalised(line))?.[1];
}

export const levelOf = ({ activeLow }: WiredPin): string => (activeLow ? 'low' : 'high');

export const isSamePad = (one: WiredPin, other: WiredPin | undefined): boolean =>
  one.controller === other?.controller && one.id === other.id;

/** As a wiring file has it: by name, by number, or by bank and number. */
export function lineOf({ chipMap }: Run, pin: WiredPin): string | number {
  const cells = lineCells(pin);
  return chipMap.lineNamesOf(pin.controller).get(pin.id) ?? (cells.length > 1 ? cells.join(' ') : pin.id);
}

export const describePin = (run: Run, pin: WiredPin): string => `line ${lineOf(run, pin)} of ${pin.controller.name}`;

export const flagFor = (pin: WiredPin) => ({
  macro: `GPIO_ACTIVE_${levelOf(pin).toUpperCase()}`,
  value: Number(pin.activeLow),
});

/** The cells that name a line. With three, the first is its bank. */
const lineCells = ({ controller, id }: WiredPin) =>
  controller.u32('#gpio-cells') === 3 ? [Math.floor(id / BANK_SIZE), id % BANK_SIZE] : [id];

export function specifierCells({ chip, chipMap }: Run, pin: WiredPin): EditCell[] {
  const [first = 0, ...rest] = lineCells(pin);
  const macro = rest.length === 0 && chip?.gpioMacro?.(pin.controller, chipMap.lineNameOf(pin.controller, pin.id));
  return [pin.controller, macro ? { macro, value: first } : first, ...rest, flagFor(pin)];
}

export function specifierText({ chipMap }: Run, pin: WiredPin): string {
  const name = chipMap.lineNamesOf(pin.controller).get(pin.id);
  return `<${referenceTo(pin.controller)} ${lineCells(pin).join(' ')}${name ? ` /* ${name} */` : ''} ${flagFor(pin).macro}>`;
}
