// Xavier's pin table: a list of register writes, as `pinmux.0xADDRESS = 0xVALUE;`.
import { DtError, type LineTree } from '@sdk/dt';
import { PULLS, type Settings } from './settings.js';

export const BITS = { function: 0x3, pull: 0xc, tristate: 0x10, input: 0x40, selectsFunction: 0x400 } as const;

const WRITE = /^(\s*pinmux\.(0x[\da-f]{1,8})\s*=\s*)(0x[\da-f]{1,8}|\d{1,9})\s*;\s*/i;
const VERSION = /^\s*pinmux\.(?:major|minor)\s*=\s*\d+\s*;\s*/i;
const isBlank = (text: string) => /^\s*(?:$|#|\/\/)/.test(text);

export const isRegisterTable = ({ lines }: LineTree): boolean => lines.some((line) => /^\s*pinmux\.0x/i.test(line));

/** Writes to other registers, such as those of the GPIO controllers, are passed over. Returns how many set a pad. */
export function applyRegisterTable(table: LineTree, settings: Settings): number {
  const byAddress = new Map(settings.pads.all.map((pad) => [pad.address, pad]));
  let count = 0;
  table.lines.forEach((text, index) => {
    const line = index + 1;
    const [write = '', before = '', address, value = ''] = WRITE.exec(text) ?? VERSION.exec(text) ?? [];
    if (!isBlank(text.slice(write.length))) {
      const location = { file: table.file, line, column: write.length + 1, length: text.length - write.length };
      const hint = 'write one register on each line, as pinmux.0x02430040 = 0x00000056;';
      throw new DtError([{ message: 'this line of the pin table cannot be read', location, hint }], () => text);
    }
    const pad = address === undefined ? undefined : byAddress.get(Number(address));
    if (!pad) return;
    count++;
    const word = Number(value);
    const at = { node: table.nodeAt(pad.name, { line, column: before.length + 1, length: value.length }) };
    const setting = <T>(field: T | undefined) => (field === undefined ? undefined : { value: field, at, word });
    const own = settings.of(pad);
    own.function = setting(pad.functions[word & BITS.function]);
    own.pull = setting(PULLS[(word & BITS.pull) >> 2]);
    own.tristate = setting((word & BITS.tristate) !== 0);
    own.input = setting((word & BITS.input) !== 0);
    own.isGpio = setting((word & BITS.selectsFunction) === 0);
  });
  return count;
}
