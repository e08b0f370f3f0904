// The pads of a running board, as debugfs shows them in `pinconf-groups`, with its `gpio` after that if there is one.
import type { LineTree } from '@sdk/dt';
import type { Pad } from './chip-pads.js';
import { PULLS, type Settings } from './settings.js';

const GROUP = /^\d+ \((\S+)\):/;
const FIELD = /^(\s+)(function|pull|tristate|enable-input)=(\w+)\s*$/;
/** A line that has been requested has its user after the bar, and then its direction. */
const REQUESTED_GPIO = /^( ?)gpio-\d+ *\((\S+) *\|[^)]*\) (?:in|out)\b/;

export const isLiveTable = ({ lines }: LineTree): boolean =>
  lines.some((line) => line.startsWith('Pin config settings per pin group'));

/** The groups of other controllers are passed over. */
export function applyLiveTable(table: LineTree, settings: Settings): void {
  let pad: Pad | undefined;
  table.lines.forEach((text, index) => {
    const at = (name: string, indent: string) => ({
      node: table.nodeAt(name, { line: index + 1, column: indent.length + 1, length: text.trim().length }),
    });
    const [, group] = GROUP.exec(text) ?? [];
    if (group !== undefined) pad = settings.pads.named(group);

    const [, gap = '', gpio] = REQUESTED_GPIO.exec(text) ?? [];
    const taken = gpio === undefined ? undefined : settings.pads.named(gpio);
    if (taken) settings.of(taken).isGpio = { value: true, at: at(`${taken.name}-gpio`, gap) };

    const [, indent = '', field, word = ''] = FIELD.exec(text) ?? [];
    if (!pad || field === undefined) return;
    const [own, site] = [settings.of(pad), at(`${pad.name}-${field}`, indent)];
    const pull = PULLS[Number(word)];
    if (field === 'function' && pad.functions.includes(word)) own.function = { value: word, at: site };
    else if (field === 'pull' && pull) own.pull = { value: pull, at: site };
    else if (field === 'tristate') own.tristate = { value: word !== '0', at: site };
    else if (field === 'enable-input') own.input = { value: word !== '0', at: site };
  });
}
