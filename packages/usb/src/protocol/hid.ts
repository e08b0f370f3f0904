export const BOOT_KEYBOARD = { classCode: 3, subclass: 1, protocol: 1 } as const;

export const HidRequest = { getReport: 1, getIdle: 2, getProtocol: 3, setReport: 9, setIdle: 10, setProtocol: 11 };

export const KEYBOARD_REPORT_SIZE = 8;
export const LEFT_SHIFT = 0x02;
export const EITHER_SHIFT = 0x22;

/** The US layout, in the order of the usages from 4 on. A NUL is a key that prints nothing. */
const FIRST_USAGE = 4;
const PLAIN = "abcdefghijklmnopqrstuvwxyz1234567890\n\x1b\b\t -=[]\\\0;'`,./";
const SHIFTED = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()\n\x1b\b\t _+{}|\0:"~<>?';

export function keyFor(character: string): { usage: number; shift: boolean } | undefined {
  const shift = !PLAIN.includes(character);
  const index = (shift ? SHIFTED : PLAIN).indexOf(character);
  return index < 0 || character === '\0' ? undefined : { usage: FIRST_USAGE + index, shift };
}

export function characterOf(usage: number, shift: boolean): string | undefined {
  const character = (shift ? SHIFTED : PLAIN)[usage - FIRST_USAGE];
  return character === '\0' ? undefined : character;
}
