import { bit, field, register, type Field } from '@sdk/core';

const word = (name: string, offset: number) => register(name, offset, { lines: field(31, 0) });

/** 32 lines that can be read together, and set or cleared one at a time. */
function bank(name: string, state: number, set: number) {
  return { state: word(name, state), set: word(`${name}_SET`, set), clear: word(`${name}_CLR`, set + 4) };
}

/** The read, set and clear registers of 32 enables or resets. */
export type Bank = ReturnType<typeof bank>;

const BANKS = [
  { letter: 'L', enable: [0x010, 0x320], reset: [0x004, 0x300] },
  { letter: 'H', enable: [0x014, 0x328], reset: [0x008, 0x308] },
  { letter: 'U', enable: [0x018, 0x330], reset: [0x00c, 0x310] },
  { letter: 'V', enable: [0x360, 0x440], reset: [0x358, 0x430] },
  { letter: 'W', enable: [0x364, 0x448], reset: [0x35c, 0x438] },
  { letter: 'X', enable: [0x280, 0x284], reset: [0x28c, 0x290] },
  { letter: 'Y', enable: [0x298, 0x29c], reset: [0x2a4, 0x2a8] },
] as const;

export const ENABLE_BANKS = BANKS.map(({ letter, enable: [state, set] }) => bank(`CLK_OUT_ENB_${letter}`, state, set));
export const RESET_BANKS = BANKS.map(({ letter, reset: [state, set] }) => bank(`RST_DEVICES_${letter}`, state, set));

/** The bank that holds a module's line, and that line's mask in it. */
export function lineIn(banks: readonly Bank[], line: number): Bank & { readonly mask: number } {
  const found = banks[line >> 5];
  if (!found) throw new RangeError(`no bank holds line ${line}`);
  return { ...found, mask: (1 << (line & 31)) >>> 0 };
}

/** One bit of a register that is mostly about something else. */
export const flag = (name: string, offset: number, position: number) => register(name, offset, { on: bit(position) });
/** A single bit, and the register that holds it. */
export type Flag = ReturnType<typeof flag>;

/** A module's choice of parent. The rate is the parent's × 2 / (divisor + 2). */
export const clockSource = (name: string, offset: number, parent: Field) =>
  register(`CLK_SOURCE_${name}`, offset, { parent, divisor: field(7, 0) });
/** A module's clock source register. */
export type SourceRegister = ReturnType<typeof clockSource>;

/** The oscillator runs at the reference × n / m; `p` selects the output's divider. */
export const pllBase = (name: string, offset: number, fields: Readonly<Record<'enable' | 'm' | 'n' | 'p', Field>>) =>
  register(`${name}_BASE`, offset, fields);
/** A PLL's base register. */
export type PllBase = ReturnType<typeof pllBase>;
