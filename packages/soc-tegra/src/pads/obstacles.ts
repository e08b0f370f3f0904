import { listOf, treeEdit, type Candidate, type EditPart, type Site, type TreeEdit } from '@sdk/core';
import type { DtNode } from '@sdk/dt';
import type { Pad } from './chip-pads.js';
import { BITS } from './register-table.js';
import { isReserved, PINS, PROPERTIES, type PadSettings, type Setting } from './settings.js';

/** What a signal needs of its pad. */
export interface Need {
  readonly drives?: boolean;
  readonly reads?: boolean;
  /** The function that must have the pad. */
  readonly function?: string;
  /** Set for a GPIO whose pad Linux will not take from its function. */
  readonly gpioSelected?: boolean;
}

/** One setting that keeps a signal from its pad. */
export interface Obstacle {
  readonly setting: Setting<unknown>;
  /** Follows the pad's name: 'is tristated'. */
  readonly state: string;
  readonly edit: string;
  /** The same edit as data, where it is a new value for a property. */
  readonly part?: EditPart;
  /** The same edit, on the register's value. */
  readonly onWord: (word: number) => number;
}

/** Only what is known to be in the way. */
export function obstaclesTo(need: Need, pad: Pad, settings: PadSettings): Obstacle[] {
  const { function: muxed, isGpio, tristate, input } = settings;
  const found: Obstacle[] = [];
  const add = (setting: Setting<unknown>, state: string, edit: string, onWord: Obstacle['onWord'], part?: EditPart) =>
    found.push({ setting, state, edit, onWord, part });
  const set = (field: keyof typeof PROPERTIES, value: string) => `set ${PROPERTIES[field]} = ${value}`;

  if (need.function && muxed && muxed.value !== need.function) {
    const number = pad.functions.indexOf(need.function);
    add(
      muxed,
      `is muxed to "${muxed.value}"`,
      set('function', `"${need.function}"`),
      (word) => (word & ~BITS.function) | number,
      need.function,
    );
  }
  if (need.function && isGpio?.value) {
    add(
      isGpio,
      'is set up as a GPIO',
      `take ${pad.gpio} out of ${isGpio.at.property}`,
      (word) => word | BITS.selectsFunction,
    );
  }
  if (need.gpioSelected && isGpio?.value === false && muxed && !isReserved(muxed.value)) {
    const edit = `list ${pad.gpio} in the pin table's GPIO file, or give the GPIO controller its gpio-ranges`;
    add(isGpio, `is muxed to "${muxed.value}"`, edit, (word) => word & ~BITS.selectsFunction);
  }
  if (need.drives && tristate?.value) {
    add(tristate, 'is tristated', set('tristate', '<TEGRA_PIN_DISABLE>'), (word) => word & ~BITS.tristate, [
      { macro: 'TEGRA_PIN_DISABLE', value: 0 },
    ]);
  }
  if (need.reads && input?.value === false) {
    add(input, 'has its input off', set('input', '<TEGRA_PIN_ENABLE>'), (word) => word | BITS.input, [
      { macro: 'TEGRA_PIN_ENABLE', value: 1 },
    ]);
  }
  return found;
}

const hex = (word: number) => `0x${(word >>> 0).toString(16).padStart(8, '0')}`;

/** The edits that clear the way. Those to one register's value are one. */
export function editsFor(obstacles: readonly Obstacle[]): { readonly at: Site; readonly edit: string }[] {
  const inWord = obstacles.filter(({ setting }) => setting.word !== undefined);
  const { at, word = 0 } = inWord[0]?.setting ?? {};
  const wanted = inWord.reduce((value, { onWord }) => onWord(value), word);
  return [
    ...(at ? [{ at, edit: `change ${hex(word)} to ${hex(wanted)}` }] : []),
    ...obstacles.flatMap(({ setting, edit }) => (setting.word === undefined ? { at: setting.at, edit } : [])),
  ];
}

/** None where a line writes the whole register. A node that sets other pads too is left as it is, and overridden. */
export function candidatesFor(pad: Pad, obstacles: readonly Obstacle[]): Candidate[] {
  const edits: TreeEdit[] = [];
  const overrides = new Map<DtNode, Record<string, EditPart>>();
  for (const { part, setting } of obstacles) {
    const { node, property, cell } = setting.at;
    if (property === undefined || setting.word !== undefined) return [];
    if (cell !== undefined && setting.value === true) {
      // An entry in one of the pin table's lists of GPIOs.
      const isLast = node.cells(property)?.length === 1;
      edits.push(isLast ? treeEdit.delete(node, property) : treeEdit.replaceCells(node, property, cell, [], 1));
    } else if (!part || !node.parent) return [];
    else if (node.strings(PINS)?.length === 1) edits.push(treeEdit.set(node, property, part));
    else overrides.set(node.parent, { [PINS]: pad.name, ...overrides.get(node.parent), [property]: part });
  }
  return [[...edits, ...[...overrides].map(([state, properties]) => treeEdit.addChild(state, pad.name, properties))]];
}

export const describePad = ({ name, gpio }: Pad, obstacles: readonly Obstacle[]): string =>
  `the pad ${name}${gpio ? ` (${gpio})` : ''} ${listOf(obstacles.map(({ state }) => state))}`;
